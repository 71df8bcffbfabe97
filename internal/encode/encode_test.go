package encode

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/go-json-experiment/json"

	"reslot/schedule"
)

// fill draws every field by reflection, so that one added to the model and not here fails the test.
func fill(v reflect.Value, rng *rand.Rand, depth int) {
	if depth > 0 && rng.IntN(3) == 0 || depth > 8 {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[schedule.Instant]() {
			v.Set(reflect.ValueOf([]schedule.Instant{schedule.Tick(0), schedule.Tick(-5), schedule.Date(time.Unix(rng.Int64N(1<<32), 0))}[rng.IntN(3)]))
			return
		}
		for _, field := range v.Fields() {
			fill(field, rng, depth+1)
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), rng, depth+1)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), rng.IntN(3), 2))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			fill(v.Index(i), rng, depth+1)
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		if rng.IntN(2) == 0 {
			v.SetMapIndex(reflect.ValueOf("key"), reflect.Zero(v.Type().Elem()))
		}
	case reflect.String:
		v.SetString([]string{"a", "{", `"<é>\`, "\n\u2028"}[rng.IntN(4)])
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Float64:
		v.SetFloat(rng.Float64())
	default:
		v.SetInt(rng.Int64N(4) - 1)
	}
}

func expectSameAsMarshal[T any](t *testing.T, write func(*Writer, *T)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var value T
		var w Writer
		fill(reflect.ValueOf(&value).Elem(), rng, 0)
		write(&w, &value)
		if want, err := json.Marshal(&value); err != nil || w.Err != nil || string(want) != string(w.Bytes) {
			t.Fatalf("wrote\n%s (%v), not\n%s (%v)", w.Bytes, w.Err, want, err)
		}
	}
}

func TestWriterAgreesWithMarshal(t *testing.T) {
	expectSameAsMarshal(t, (*Writer).Job)
	expectSameAsMarshal(t, (*Writer).Standing)
	expectSameAsMarshal(t, (*Writer).Change)
}

func TestWhatJSONCannotHold(t *testing.T) {
	strict, lenient := Writer{}, Writer{Lenient: true}
	strict.Job(&schedule.Job{ID: "\xff"})
	lenient.Job(&schedule.Job{ID: "\xff"})
	if strict.Err == nil || lenient.Err != nil || string(lenient.Bytes) != "{\"id\":\"\ufffd\"}" {
		t.Errorf("got %v, and %s with %v", strict.Err, lenient.Bytes, lenient.Err)
	}
	if lenient.Job(&schedule.Job{Target: &schedule.Target{RA: math.NaN()}}); lenient.Err == nil {
		t.Error("NaN was written")
	}
}
