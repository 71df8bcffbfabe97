package pack

// The temperatures at the start and the end, as shares of a typical task's worth.
const hot, cold = 0.08, 0.01

// Split tasks.
const (
	splitShare  = 0.4 // seeds that are placed in pieces, of those that may be
	unevenShare = 0.5 // of those, the ones whose pieces need not be halves
)

// The price of a second that an owner is short or over, in the typical worth of a second's work.
const (
	leastPrice, mostPrice = 0.3, 8.0
	priceRise, priceFall  = 1.002, 0.9995 // each time that owners are measured
)
