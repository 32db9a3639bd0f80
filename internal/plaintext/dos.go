package plaintext

import "strings"

// upperHalf is that of code page 850. A volume or an archive does not say which page it uses,
// and most letters of page 437 are the same.
const upperHalf = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
	"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0"

// FromDOS turns a name in the code page of a western PC into UTF-8.
func FromDOS(name string) string {
	var text strings.Builder
	for _, c := range []byte(name) {
		if c < 0x80 {
			text.WriteByte(c)
		} else {
			text.WriteRune([]rune(upperHalf)[c-0x80])
		}
	}
	return text.String()
}
