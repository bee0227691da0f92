package command

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// Table aligns rows whose cells are separated by tabs.
func Table(rows []string) string {
	var page strings.Builder
	table := tabwriter.NewWriter(&page, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, "  "+row)
	}
	_ = table.Flush() // A strings.Builder never fails.
	return page.String()
}

// Overview lists the commands.
func (all Specs) Overview() string {
	var rows []string
	for _, spec := range all {
		rows = append(rows, spec.Name+"\t"+spec.Summary)
	}
	return Table(rows)
}

// Help returns the command's page.
func (s *Spec) Help() string {
	page := fmt.Sprintf("%s%s.\n\nUsage:\n  %s\n\n", strings.ToUpper(s.Summary[:1]), s.Summary[1:], s.usage())
	if s.About != "" {
		page += s.About + "\n\n"
	}
	page += "Examples:\n"
	for _, example := range s.Examples {
		page += "  cocheck " + example + "\n"
	}
	if len(s.Flags) == 0 {
		return page
	}
	var rows []string
	for _, flag := range s.Flags {
		rows = append(rows, flag.helpRow())
	}
	return page + "\nFlags:\n" + Table(rows)
}

func (f Flag) helpRow() string {
	row := strings.TrimSpace("--" + f.Name + " " + f.Value)
	if f.Short != "" {
		row = "-" + f.Short + ", " + row
	}
	row += "\t" + f.Usage
	if f.Choices != nil {
		row += ": " + strings.Join(f.Choices, ", ")
	}
	if f.Default != "" {
		row += " (default " + f.Default + ")"
	}
	return row
}

func (s *Spec) usage() string {
	words := []string{"cocheck", s.Name}
	for _, operand := range s.Operands {
		word := operand.Name
		if operand.Repeated {
			word += "..."
		}
		if operand.Optional {
			word = "[" + word + "]"
		}
		words = append(words, word)
	}
	if len(s.Flags) > 0 {
		words = append(words, "[flags]")
	}
	return strings.Join(words, " ")
}
