package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"
)

// tardiness measures weighted lateness on one machine, above the best known.
func (b *bench) tardiness(ctx context.Context) error {
	instances, err := bestKnown(filepath.Join(b.Data, "tardiness"), ".json")
	if err != nil {
		return err
	}
	var gaps sample
	for _, instance := range instances[:sized(b, len(instances), 1)] {
		_, score, err := b.solve(ctx, instance.path, "--budget", sized(b, 2*time.Second, 300*time.Millisecond).String())
		if err != nil {
			return err
		}
		if score.Unscheduled > 0 {
			return fmt.Errorf("%s: %d jobs are left out", instance.path, score.Unscheduled)
		}
		detail("%-16s %7d, best known %7d", filepath.Base(instance.path), score.Late, instance.upper)
		gaps = append(gaps, 100*float64(score.Late-instance.upper)/float64(instance.upper))
	}
	b.atMost(fmt.Sprintf("mean above best known, %d instances", len(gaps)), gaps.mean(), 0.1, inPercent)
	return nil
}
