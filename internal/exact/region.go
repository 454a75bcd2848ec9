package exact

import (
	"math/big"

	"epirepro/internal/algebra"
	"epirepro/internal/signs"
)

// rangeOf returns a parameter's range, or else all the values with the sign of its own. One that is
// 0 may be 0 or positive.
func (s *System) rangeOf(i int) signs.Range {
	value, ends := s.Values[i], s.Scenario.Parameters[i].Range
	switch {
	case ends != nil && value == 0:
		return signs.Range{Low: algebra.Decimal(min(0, ends[0])), High: algebra.Decimal(max(0, ends[1]))}
	case ends != nil:
		return signs.Range{Low: algebra.Decimal(ends[0]), High: algebra.Decimal(ends[1]), Typical: value}
	case value < 0:
		return signs.Range{High: new(big.Rat), HighOpen: true, Typical: -value}
	case value == 0:
		return signs.NonNegative(0)
	}
	return signs.Positive(value)
}

// roundingError is how far from 0 floating point may leave a share such as 1 - 0.7 - 0.3.
const roundingError = 1e-12

// boundShares keeps each factor such as 1 - p positive, or non-negative if it is 0 in the scenario.
// One that bounds a single parameter becomes part of its range.
func (s *System) boundShares() {
	var others []algebra.Frac
	own, one := s.Point(s.Values, nil), big.NewRat(1, 1)
	for _, node := range s.Shares() {
		share := s.Anywhere.Value(node)
		if share.IsConstant() || share.At(own) < -roundingError {
			continue
		}
		v, isSingle := s.complement(share)
		if !isSingle {
			others = append(others, share)
			continue
		}
		if values := s.Region.Range(v); values.High == nil || values.High.Cmp(one) > 0 {
			values.High, values.HighOpen = one, own[v] < 1
			s.Region.Declare(v, values)
		}
	}
	s.Region = s.Region.Refreshed()
	for _, share := range others {
		sign := algebra.NonNegative
		if share.At(own) > roundingError {
			sign = algebra.Positive
		}
		s.Region = s.Region.Where(share, sign)
	}
}

// complement returns p, if f is 1 - p.
func (s *System) complement(f algebra.Frac) (algebra.Var, bool) {
	rest := s.Ring.Int(1).Sub(f)
	if !rest.Denominator().Equal(s.Ring.Small(1)) {
		return 0, false
	}
	v, ok := rest.Numerator().AsVar()
	return v, ok && s.Ring.Radicand(v) == nil
}
