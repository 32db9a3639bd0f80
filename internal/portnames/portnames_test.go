package portnames

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestAgreesWithTheListOfPorts(t *testing.T) {
	page, err := os.ReadFile("../../docs/reference/ports.md")
	if err != nil {
		t.Fatal(err)
	}
	for port, list := range commands {
		for name := range strings.FieldsSeq(list) {
			row := regexp.MustCompile("(?m)^\\|[^|]*`" + port + "`[^|]*\\|[^|]*`" + name + "`")
			if !row.Match(page) || OfCommand("/usr/bin/"+name) != port {
				t.Errorf("the port %s is not known to have %s", port, name)
			}
		}
	}
}
