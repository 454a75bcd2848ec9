package result

// Indexed is a model with age groups or patches as its spec writes it. The rest of the Report has it
// written out, with a name such as S[3] for each entry.
type Indexed struct {
	Indices  []Index  `json:"indices"`
	Families []Family `json:"families"`
	// Equations and Define are those of the first scenario. An expression may hold sum(j in i, ...).
	Equations Table[string] `json:"equations"`
	Define    Table[string] `json:"define,omitempty"`
	Overrides []Override    `json:"overrides,omitempty"`
}

// An Index is a list of groups.
type Index struct {
	Name   string   `json:"name"`
	Groups []string `json:"groups"`
}

// A Family is the entries of one name.
type Family struct {
	Name    string   `json:"name"`
	Entry   string   `json:"entry"` // any one of them, as in C[i,j]
	Indices []string `json:"over"`
}

// An Override is the lines in which a later scenario differs from the first.
type Override struct {
	Scenario  string        `json:"name"`
	Equations Table[string] `json:"equations,omitempty"`
	Define    Table[string] `json:"define,omitempty"`
}

// A Notice says where the spec may not have been read as it was meant.
type Notice struct {
	Line    int    `json:"line"`
	Message string `json:"message"`
}
