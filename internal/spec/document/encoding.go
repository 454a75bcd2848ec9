package document

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns a text file as UTF-8 with plain spaces and line ends.
func Decode(data []byte) string {
	var from encoding.Encoding = charmap.Windows1252
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), len(data) > 1 && data[1] == 0:
		from = utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case has("\xfe\xff"), has("\x00"):
		from = utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case utf8.Valid(data):
		from = encoding.Nop
	}
	data, _ = from.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff"))) // these decoders replace, never fail
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "").Replace(string(data))
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, text)
}
