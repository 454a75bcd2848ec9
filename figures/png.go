package figures

import (
	"encoding/binary"
	"hash/crc32"
	"image/color"
	"math/bits"
)

// encodePNG writes a paletted image. Each row is stored as its difference from
// the row above, which for a figure is nearly all zeros, so run lengths alone
// compress it. The file is larger than image/png's, whose search for matches
// would be the slowest step of drawing.
func encodePNG(pixels []uint8, w, h int, colours []color.RGBA) []byte {
	const filterUp = 2
	z := newDeflater()
	above := make([]uint8, w)
	for y := range h {
		row := pixels[y*w:][:w]
		z.repeat(filterUp, 1)
		for x := 0; x < w; {
			difference, n := row[x]-above[x], 1
			if difference == 0 {
				n = commonPrefix(row[x:], above[x:])
			}
			for x+n < w && row[x+n]-above[x+n] == difference {
				n++
			}
			z.repeat(difference, n)
			x += n
		}
		above = row
	}
	data := z.finish()

	var table []byte
	for _, c := range colours {
		table = append(table, c.R, c.G, c.B)
	}
	const depth, paletted = 8, 3
	header := binary.BigEndian.AppendUint64(nil, uint64(w)<<32|uint64(h))
	out := append(make([]byte, 0, len(data)+len(table)+80), "\x89PNG\r\n\x1a\n"...)
	out = appendChunk(out, "IHDR", append(header, depth, paletted, 0, 0, 0))
	out = appendChunk(out, "PLTE", table)
	out = appendChunk(out, "IDAT", data)
	return appendChunk(out, "IEND", nil)
}

func appendChunk(out []byte, kind string, data []byte) []byte {
	out = binary.BigEndian.AppendUint32(out, uint32(len(data)))
	start := len(out)
	out = append(append(out, kind...), data...)
	return binary.BigEndian.AppendUint32(out, crc32.ChecksumIEEE(out[start:]))
}

// commonPrefix counts the leading bytes of a that b shares. It needs len(b) >= len(a).
func commonPrefix(a, b []byte) (n int) {
	for ; n+8 <= len(a); n += 8 {
		if x := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); x != 0 {
			return n + bits.TrailingZeros64(x)/8
		}
	}
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}

// A deflater writes runs of bytes as a zlib stream (RFC 1950) of one block with
// the fixed Huffman codes (RFC 1951, section 3.2.6).
type deflater struct {
	out     []byte
	pending uint64 // bits not yet in out
	count   int    // how many
	a, b    uint64 // Adler-32 sums
}

const modulus = 65521 // of Adler-32

func newDeflater() *deflater {
	z := &deflater{out: append(make([]byte, 0, 128<<10), 0x78, 0x01), a: 1}
	z.bits(0b011, 3) // the last block; fixed codes
	return z
}

func (z *deflater) bits(value, n int) {
	z.pending |= uint64(value) << (z.count & 63)
	if z.count += n; z.count >= 32 {
		z.out = binary.LittleEndian.AppendUint32(z.out, uint32(z.pending))
		z.pending, z.count = z.pending>>32, z.count-32
	}
}

// codes holds the fixed code of each symbol, with its bits in the order of writing.
var codes = func() (table [288]struct{ bits, n uint16 }) {
	for s := range table {
		code, n := 0xc0+s-280, 8
		switch {
		case s < 144:
			code = 0x30 + s
		case s < 256:
			code, n = 0x190+s-144, 9
		case s < 280:
			code, n = s-256, 7
		}
		table[s].bits, table[s].n = bits.Reverse16(uint16(code))>>(16-n), uint16(n)
	}
	return table
}()

func (z *deflater) symbol(s int) { z.bits(int(codes[s].bits), int(codes[s].n)) }

// repeat writes n copies of v: one literal, then matches at distance 1.
func (z *deflater) repeat(v uint8, n int) {
	k := uint64(n)
	z.a, z.b = z.a+k*uint64(v), z.b+k*z.a+k*(k+1)/2*uint64(v)
	if z.b >= 1<<32 {
		z.a, z.b = z.a%modulus, z.b%modulus
	}

	z.symbol(int(v))
	for n--; n >= 258; n -= 258 {
		z.symbol(285)
		z.bits(0, 5)
	}
	if n >= 3 {
		n -= 3
		extra := max(bits.Len(uint(n))-3, 0)
		z.symbol(257 + 4*extra + n>>extra)
		z.bits(n&(1<<extra-1), extra+5)
		return
	}
	for range n {
		z.symbol(int(v))
	}
}

func (z *deflater) finish() []byte {
	z.symbol(256)
	for ; z.count > 0; z.count -= 8 {
		z.out, z.pending = append(z.out, byte(z.pending)), z.pending>>8
	}
	return binary.BigEndian.AppendUint32(z.out, uint32(z.b%modulus<<16|z.a%modulus))
}
