package expr

// An index finds a vertex among those of a graph. It is a hash table with linear probing, at most half
// full, whose slots hold an ID plus 1, or 0. A Go map would hold each vertex again, and for a large
// contact matrix that is most of the memory in use.
type index []ID

const leastSlots = 64

// newIndex returns one with room for twice as many vertices. Their number is 0 or a power of two.
func newIndex(vertices []vertex) index {
	table := make(index, max(leastSlots, 4*len(vertices)))
	for id, v := range vertices {
		*table.find(v, vertices) = ID(id + 1)
	}
	return table
}

// find returns the slot of v, or the empty one where it belongs.
func (table index) find(v vertex, vertices []vertex) *ID {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, which spreads consecutive numbers (Knuth, section 6.4)
	hash := v.bits ^ v.bits>>32
	for _, part := range [...]ID{ID(v.op), v.a, v.b, v.c} {
		hash = (hash + uint64(part)) * golden
	}
	for at := int(hash >> 33); ; at++ {
		if slot := &table[at&(len(table)-1)]; *slot == 0 || vertices[*slot-1] == v {
			return slot
		}
	}
}
