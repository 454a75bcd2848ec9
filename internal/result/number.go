package result

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"

	"epirepro/internal/printed"
)

// A Number is written with 12 significant digits, or as null if it does not exist (NaN).
type Number float64

// None is the Number that does not exist.
var None = Number(math.NaN())

// Exists reports whether n is finite.
func (n Number) Exists() bool { return n-n == 0 }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	const nearOverflow = 1e308
	switch {
	case n == 0: // as most of a large matrix is
		return []byte("0"), nil
	case !n.Exists(), math.Abs(float64(n)) > nearOverflow && math.IsInf(printed.Round(float64(n), 12), 0):
		return []byte("null"), nil
	}
	return []byte(printed.Format(float64(n), 12)), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = None
	return json.Unmarshal(data, (*float64)(n))
}

// Numbers converts a slice.
func Numbers(values []float64) []Number {
	numbers := make([]Number, len(values))
	for i, v := range values {
		numbers[i] = Number(v)
	}
	return numbers
}

// Rows converts an n by n matrix.
func Rows(values []float64, n int) [][]Number {
	rows := make([][]Number, n)
	for i := range rows {
		rows[i] = Numbers(values[i*n:][:n])
	}
	return rows
}

// A Complex is a real part and an imaginary part.
type Complex [2]Number

// Complexes converts a slice.
func Complexes(values []complex128) []Complex {
	pairs := make([]Complex, len(values))
	for i, z := range values {
		pairs[i] = Complex{Number(real(z)), Number(imag(z))}
	}
	return pairs
}

// Named is one entry of a Table.
type Named[T any] struct {
	Name  string
	Value T
}

// A Table is a JSON object that keeps the order of the spec.
type Table[T any] []Named[T]

// Add appends an entry.
func (t *Table[T]) Add(name string, value T) { *t = append(*t, Named[T]{name, value}) }

// Get returns the value for a name.
func (t Table[T]) Get(name string) (value T, ok bool) {
	for _, entry := range t {
		if entry.Name == name {
			return entry.Value, true
		}
	}
	return value, false
}

// MarshalJSON implements json.Marshaler.
func (t Table[T]) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	b.WriteByte('{')
	for i, entry := range t {
		if i > 0 {
			b.WriteByte(',')
		}
		if err := out.Encode(entry.Name); err != nil {
			return nil, err
		}
		b.WriteByte(':')
		if err := out.Encode(entry.Value); err != nil {
			return nil, err
		}
	}
	return append(b.Bytes(), '}'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Table[T]) UnmarshalJSON(data []byte) error {
	in := json.NewDecoder(bytes.NewReader(data))
	if open, err := in.Token(); err != nil || open == nil {
		return err
	} else if open != json.Delim('{') {
		return fmt.Errorf("got %v, want an object", open)
	}
	for *t = nil; in.More(); {
		name, err := in.Token()
		if err != nil {
			return err
		}
		var value T
		if err := in.Decode(&value); err != nil {
			return err
		}
		t.Add(name.(string), value)
	}
	return nil
}
