package expr

// lagCall names the Call that stands for I(t - tau). Its arguments are the name and the delay. No
// function can have this name.
const lagCall = "(t-)"

// Lag returns the node for what a name was one delay ago.
func Lag(name, delay *Node) *Node {
	return &Node{Op: Call, Name: lagCall, Args: []*Node{name, delay}, Pos: name.Pos}
}

// IsLag reports whether n is a past value, such as I(t - tau). Args holds the name and the delay.
func (n *Node) IsLag() bool { return n.Op == Call && n.Name == lagCall }

// present returns the name that a lag is of, and any other node as it is.
func (n *Node) present() *Node {
	if n.IsLag() {
		return n.Args[0]
	}
	return n
}

// lagTime returns the t - tau of a lag.
func (n *Node) lagTime() *Node { return Add(Variable("t"), minus(n.Args[1])) }

// startsLag reports that the bracket after a name opens with "t -".
func (p *parser) startsLag() bool {
	ahead := p.scanner
	return ahead.scan().text == "t" && ahead.scan().text == "-"
}

// lag reads the bracket of I(t - tau). The delay of I(t - a - b) is a + b.
func (p *parser) lag(name token) *Node {
	time := p.bracketed(")", false)[0]
	if time.Op != Sum {
		p.fail(name.pos, "a past value is written %s(t - tau), with tau the delay", name.text)
	}
	var terms []*Node
	for _, term := range time.Args[1:] {
		terms = append(terms, Negate(term))
	}
	return Lag(&Node{Op: Name, Name: name.text, Pos: name.pos}, Add(terms...))
}
