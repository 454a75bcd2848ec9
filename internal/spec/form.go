package spec

import "slices"

// A Kind is a sort of quantity that a claim can be about. Package quantity describes each one, and
// a spec needs only its Form.
type Kind interface{ Syntax() *Form }

// A Shape is what sort of value a quantity has.
type Shape int

const (
	Scalar Shape = iota
	Tuple        // a number for each state
	List         // a number for each state of its Block, in an order of its own
	Matrix       // square, over its Block
	Word
	Order // a list of parameters, which is held as one word: "beta, mu"
)

// An Argument is what may stand in one place between a quantity's brackets.
type Argument int

const (
	ParameterArgument Argument = iota // sets Parameter
	PointArgument                     // an equilibrium; sets Point
	StatesArgument                    // all the rest, which set Block
	ColumnArgument                    // an expression of the states and time; sets Subject
	FunctionArgument                  // an expression of the states and R0; sets Subject
	TimeArgument                      // sets Time
	QuantityArgument                  // sets Of, which is R0 if it is left out
	NumberArgument                    // a reproduction number; sets Number
	ScenarioArgument                  // sets Scenario
	RegionArgument                    // comparisons joined by `and`; sets Subject and Bounds
	DataArgument                      // sets Data
	FittedArgument                    // sets Unknown, or else Of
)

// A Form is how a kind of quantity is written, and what can be said of it.
type Form struct {
	Names     []string
	Example   string
	Arguments []Argument
	Required  int // how many of the arguments must be given
	// Entry is the kind of NAME.x. With it, each name is that of a point.
	Entry Kind

	Shape Shape
	// Words lists what it can be said to be, other than numbers. It may be nil.
	Words func(*Spec, *Quantity) []string
	// Synonyms maps other spellings, in lower case, to those words.
	Synonyms map[string]string

	Complex      bool // its entries may be complex
	OverInfected bool // its Block is the infected states, at the disease-free point
	FromRun      bool // it is read off the run from the initial state
	OverStates   bool // it has a value at every state, and a claim speaks of them all
	OverCostates bool // it depends on the costates too, so a claim gives it as a formula
	General      bool // a claim speaks of all parameter values, even with no condition
	SignOnly     bool // its size depends on an arbitrary scaling
	Statistic    bool // it sums up samples of the parameters, so it has no formula and no condition
	Dense        bool // its cost rules out a model of over MaxStates

	// Check, if not nil, says what else is wrong with a quantity.
	Check func(*Spec, *Quantity) error
}

// Syntax makes a Form a Kind, and so whatever embeds one.
func (f *Form) Syntax() *Form { return f }

var (
	kinds     = map[string]Kind{}
	kindNames []string
)

// Register makes kinds of quantity known, as image.RegisterFormat does formats. Package quantity
// calls it as it is initialised, so a program that reads claims must import that.
func Register(list ...Kind) {
	for _, kind := range list {
		for _, name := range kind.Syntax().Names {
			kinds[name] = kind
			if head := leadingName.FindString(name); head != "" && !isKindName(head) {
				kindNames = append(kindNames, head)
			}
		}
	}
}

func isKindName(name string) bool { return slices.Contains(kindNames, name) }

// LookUp cuts the text of a quantity into its parts, and returns its kind, or nil. A kind's name may
// take in its entry or its first argument, as centre_manifold.a and ranking(prcc) do.
func LookUp(text string) (kind Kind, name, entry string, arguments []string) {
	name, entry, arguments = SplitQuantity(text)
	if kind := kinds[name+"."+entry]; kind != nil {
		return kind, name, "", arguments
	}
	if len(arguments) > 0 && kinds[name+"("+arguments[0]+")"] != nil {
		return kinds[name+"("+arguments[0]+")"], name, entry, arguments[1:]
	}
	return kinds[name], name, entry, arguments
}
