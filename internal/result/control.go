package result

// LocalOptimum is the kind of explanation in which the paper's controls are a local optimum, and not the best.
const LocalOptimum = "local-optimum"

// ControlFigure is the role of the plots of the optimal controls, and of the runs with and without them.
const ControlFigure = "control"

// Shapes of an optimal control.
const (
	Continuous = "continuous"
	BangBang   = "bang-bang"
	Singular   = "singular" // H is linear in it, and for a while it lies between its bounds
)

// A Control is the problem of optimal control, with the first scenario's conditions.
type Control struct {
	Where    string `json:"where,omitempty"`
	Until    string `json:"until"`
	Maximise bool   `json:"maximise"`
	Running  string `json:"running"`
	Terminal string `json:"terminal"`

	Hamiltonian string    `json:"hamiltonian,omitempty"`
	Costates    []Costate `json:"costates,omitempty"`
	Rules       []Rule    `json:"rules"`
	Cause       string    `json:"cause,omitempty"` // why there are no conditions

	Comparisons []Comparison `json:"comparisons"`
}

// A Costate is the adjoint variable of one state.
type Costate struct {
	Name  string `json:"name"`
	State string `json:"state"`
	Rate  string `json:"rate,omitempty"` // -∂H/∂x
	Final string `json:"final"`
	Idle  bool   `json:"idle,omitempty"` // it is 0 throughout
}

// A Rule is a control's bounds, and how the minimum principle decides it.
type Rule struct {
	Name    string `json:"name"`
	Low     string `json:"lowest"`
	High    string `json:"highest"`
	Slope   string `json:"slope,omitempty"`   // ∂H/∂u
	Linear  bool   `json:"linear,omitempty"`  // the slope does not depend on the control
	Formula string `json:"formula,omitempty"` // if H is linear or quadratic in it
}

// A Comparison is of the scenarios that have the same run when every control is off.
type Comparison struct {
	Name       string     `json:"name"`       // of the first of them
	Off        []string   `json:"off"`        // the levels that count as no control, as u = 0
	Infections Number     `json:"infections"` // with no control
	Strategies []Strategy `json:"strategies"` // by infections averted
}

// A Strategy is one scenario's controls, with what they cost and achieve.
type Strategy struct {
	Name      string `json:"name"`
	Cost      Number `json:"cost"`
	CostError Number `json:"cost_error"` // an estimate
	// Spending is the part of the cost that the controls themselves make.
	Spending Number `json:"spending"`
	Averted  Number `json:"averted"`
	// ICER is the extra spending for each extra infection averted, over the strategy called Versus, or
	// over no control. A dominated strategy has none.
	ICER      Number `json:"icer"`
	Versus    string `json:"versus,omitempty"`
	Dominated bool   `json:"dominated,omitempty"`

	Optimum *Optimum `json:"optimum,omitempty"`
	Cause   string   `json:"cause,omitempty"`
}

// An Optimum says how an optimised scenario's controls were found, and what they are like.
type Optimum struct {
	Starts int `json:"starts"`
	// Gap is how far H could be lowered, integrated over time, as a share of the cost.
	Gap      Number         `json:"gap"`
	Others   []Number       `json:"other_costs,omitempty"` // of the other local optima
	Controls []ControlShape `json:"controls"`
}

// A ControlShape describes one optimal control.
type ControlShape struct {
	Name     string   `json:"name"`
	Shape    string   `json:"shape"`
	First    Number   `json:"first"` // at time 0
	Mean     Number   `json:"mean"`
	Switches []Number `json:"switch_times,omitempty"`
}
