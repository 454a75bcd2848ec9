package spec_test

// The specs in these tests have claims, whose kinds this registers.
import _ "epirepro/internal/quantity"
