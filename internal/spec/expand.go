package spec

// expansions turn short forms into the long ones that the sections read, in this order. Each puts
// new nodes in l.top, made by document.Scalar, Mapping and List at the place of what they stand
// for. None changes a node, which an alias may share.
var expansions = []func(*loader){}

func (l *loader) expand() {
	for _, rewrite := range expansions {
		rewrite(l)
	}
}
