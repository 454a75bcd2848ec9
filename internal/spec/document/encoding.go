package document

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// encodingOf returns the encoding that a file shows, or nil if it is in some code page.
func encodingOf(data []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), len(data) > 1 && data[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case has("\xfe\xff"), has("\x00"):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case utf8.Valid(data):
		return encoding.Nop
	}
	return nil
}

var invisible = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "")

// Decode returns a text file as UTF-8 with plain spaces and line ends. A file that is not in a
// Unicode encoding is read as Windows-1252.
func Decode(data []byte) string {
	from := encodingOf(data)
	if from == nil {
		from = charmap.Windows1252
	}
	return decodeAs(from, bytes.TrimPrefix(data, []byte("\ufeff")))
}

func decodeAs(from encoding.Encoding, data []byte) string {
	data, _ = from.NewDecoder().Bytes(data) // these decoders replace, never fail
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, invisible.Replace(string(data)))
}

// Western words have few accented letters in a row, and names in formulas have none. Greek,
// Cyrillic or East Asian text read as Windows-1252 is nothing but such letters.
var nonsense = regexp.MustCompile(`(?m)[À-ÖØ-öø-ÿ]{3,}` +
	`|(?:^ *|[{,] *)([À-ÖØ-öø-ÿ\x{fffd}]+|[¥¦ƒ][^\x00-\x7f]|ƒ[@-~])\w*:`)

// encodingNotice says how a file that names no encoding was read, and whether that looks wrong.
func encodingNotice(data []byte) (notice string, suspect bool) {
	if encodingOf(data) != nil {
		return "", false
	}
	const readAs = "the spec is not UTF-8, so it was read as Windows-1252"
	if line, mixed := strayByte(data); mixed {
		return fmt.Sprintf("%s; most of it looks like UTF-8, so retype what is not ASCII on line %d and save it as UTF-8", readAs, line), true
	}
	m := nonsense.FindStringSubmatch(Decode(data))
	if m == nil {
		return readAs + "; save it as UTF-8 if any letter looks wrong", false
	}
	word := m[0]
	if m[1] != "" {
		word = m[1]
	}
	raw, _ := encoding.ReplaceUnsupported(charmap.Windows1252.NewEncoder()).Bytes([]byte(word))
	return fmt.Sprintf("%s, but %q suggests another code page: it would be %q in Greek Windows-1253, and %q in Cyrillic Windows-1251; save it as UTF-8",
		readAs, word, decodeAs(charmap.Windows1253, raw), decodeAs(charmap.Windows1251, raw)), true
}

// strayByte reports whether a file has more characters that are valid UTF-8, beyond ASCII, than
// bytes that are not, and gives the line of the first such byte.
func strayByte(data []byte) (line int, mixed bool) {
	valid, invalid := 0, 0
	for i, r := range string(data) {
		switch {
		case r == utf8.RuneError:
			if invalid == 0 {
				line = 1 + bytes.Count(data[:i], []byte("\n"))
			}
			invalid++
		case r > unicode.MaxASCII:
			valid++
		}
	}
	return line, valid >= invalid
}
