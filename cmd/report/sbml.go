package main

import "github.com/spf13/cobra"

func importCommand() *cobra.Command {
	return &cobra.Command{Use: "import FILE.xml", Short: "Print an SBML model as a spec"}
}

func exportCommand() *cobra.Command {
	return &cobra.Command{Use: "export SPEC", Short: "Print a spec's model as SBML"}
}
