package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// decode returns a file's text in UTF-8, with each line ended by a line feed.
func decode(data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", fmt.Errorf("it is larger than %d MB, the limit for a table", MaxBytes>>20)
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("it is a workbook; save the sheet as CSV")
	}
	decoded, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", errors.New("it is not text; save it as CSV")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(decoded)), nil
}

// encodingOf goes by the byte order mark, or else by the zeros that UTF-16 puts beside ASCII.
// What is not Unicode is taken for Windows-1252, which keeps the digits of any older code page.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
		return unicode.UTF8
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// split finds the separator and returns the rows that are not empty.
func split(text string) ([]Row, rune, error) {
	separator := separatorOf(text)
	if isHint(text) {
		_, text, _ = strings.Cut(text, "\n")
		text = "\n" + text
	}
	rows, err := records(text, separator, MaxRows+1)
	if len(rows) > MaxRows {
		return nil, 0, fmt.Errorf("it has more than %d rows, the limit for a table", MaxRows)
	}
	return rows, separator, err
}

// isHint reports whether the first line names the separator, as Excel's "sep=;" does.
func isHint(text string) bool {
	return len(text) > 5 && strings.HasPrefix(text, "sep=") && strings.ContainsAny(text[4:5], ",;\t| ") && text[5] == '\n'
}

// separatorOf picks the separator that makes data of the most rows. Of equals it takes the one least
// likely to be part of a cell: "1,5;2,5" is two numbers, and "1,5" is too.
func separatorOf(text string) rune {
	if isHint(text) {
		return rune(text[4])
	}
	const sampled = 200 // rows; far more than any title has
	best, most := ',', 0
	for _, separator := range "\t;| ," {
		rows, _ := records(text, separator, sampled) // a fault is reported once the separator is chosen
		n := count(rows, func(row Row) bool {
			values := count(row.Cells, isValue)
			if separator == ' ' { // words and dates hold spaces too
				return values > 1 && values+count(row.Cells, isMissing) == len(row.Cells)
			}
			return values > 0 && len(row.Cells) > 1
		})
		// A row with a gap may suit only the comma, by its decimal mark; a few such rows do not decide.
		if n > 2*most {
			best, most = separator, n
		}
	}
	return best
}

// records reads up to limit rows, leaving out comments and empty ones.
func records(text string, separator rune, limit int) ([]Row, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = true
	reader.TrimLeadingSpace = separator != '\t'
	var rows []Row
	for len(rows) < limit {
		cells, err := reader.Read()
		if err == io.EOF {
			break
		}
		if err != nil {
			return rows, err
		}
		line, _ := reader.FieldPos(0)
		row := Row{Line: line, Cells: trim(cells)}
		if len(row.Cells) > MaxColumns {
			return rows, row.errorf("it has more than %d columns, the limit for a table", MaxColumns)
		}
		if slices.ContainsFunc(row.Cells, func(cell string) bool { return swallowsRows(cell, separator) }) {
			return rows, row.errorf("a quotation mark is opened and not closed")
		}
		if len(row.Cells) == 0 {
			continue
		}
		if isComment := strings.HasPrefix(row.Cells[0], "#") && !isMissing(row.Cells[0]); !isComment {
			rows = append(rows, row)
		} else if len(rows) == 0 || !slices.ContainsFunc(rows[len(rows)-1].Cells, isValue) {
			rows = append(rows, uncomment(row)...)
		}
	}
	return rows, nil
}

// uncomment returns a comment above the data as a row if it could be the header, which NumPy writes so.
func uncomment(row Row) []Row {
	row.Cells[0] = strings.TrimLeft(row.Cells[0], "# ")
	if row.Cells[0] == "" {
		row.Cells = row.Cells[1:]
	}
	if len(row.Cells) < 2 || slices.ContainsFunc(row.Cells, isValue) {
		return nil
	}
	return []Row{row}
}

// swallowsRows reports whether a cell runs on over a line of data.
func swallowsRows(cell string, separator rune) bool {
	_, rest, _ := strings.Cut(cell, "\n")
	return strings.ContainsRune(rest, separator) && slices.ContainsFunc(strings.FieldsFunc(rest, func(r rune) bool {
		return r == separator || r == '\n'
	}), isNumeral)
}

func trim(cells []string) []string {
	for j, cell := range cells {
		cells[j] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
