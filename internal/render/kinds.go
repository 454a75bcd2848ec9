package render

import "epirepro/internal/result"

// timing says when a change happens.
func (p *page) timing(c result.Change) markdown {
	if c.When == "" {
		return "from time " + p.prose(c.At)
	}
	words := markdown("each time ")
	if c.Once {
		words = "the first time "
	}
	words += p.prose(c.When) + " turns true" + when(c.NotAtStart, " after the start")
	if c.After != "" {
		words += ", after a wait of " + p.prose(c.After)
	}
	return words
}
