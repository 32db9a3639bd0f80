package stage

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(
		os.MkdirAll("root/etc", 0o700), os.WriteFile("root/etc/passwd", []byte("root"), 0o600),
		os.WriteFile("root/ls", []byte("code"), 0o700), os.Link("root/ls", "root/ps"), os.Symlink("ls", "root/sl"),
		os.WriteFile("list", []byte("file /etc/passwd 0644 0 3 # comment\n\ndir /tmp 1777 2 2\nchar /null 666 2 2 3 0x2\nlink /ll /ls\n"), 0o600),
	)
	if err != nil {
		t.Fatal(err)
	}
	files, err := Read("root", "list")
	var got strings.Builder
	for _, f := range files {
		fmt.Fprintf(&got, "%s %o %d:%d %x %s|%s|%s\n", f.Path, f.Mode, f.UID, f.GID, f.Rdev, f.Data, f.Target, f.Link)
	}
	const want = `/ 40755 2:2 0 ||
/etc 40755 2:2 0 ||
/etc/passwd 100644 0:3 0 root||
/ls 100555 2:2 0 code||
/ps 0 0:0 0 ||/ls
/sl 120755 2:2 0 |ls|
/tmp 41777 2:2 0 ||
/null 20666 2:2 3000002 ||
/ll 0 2:2 0 ||/ls
`
	if err != nil || got.String() != want {
		t.Errorf("got (%v)\n%swant\n%s", err, &got, want)
	}
}

func TestMistakeIsNamedWithItsLine(t *testing.T) {
	list := filepath.Join(t.TempDir(), "list")
	for _, line := range []string{"folder /a 755 0 0", "dir /a 755", "dir /a 999 0 0"} {
		if err := os.WriteFile(list, []byte("\n"+line), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Amend(nil, list); err == nil || !strings.Contains(err.Error(), "list:2: ") {
			t.Errorf("%s: got %v", line, err)
		}
	}
}
