//go:build unix

package corpus_test

import "github.com/quadrant-emu/quadrant/test/internal/guest"

func checkSigar(b *bench) {
	library := b.install("libsigar-e711d5.sl")
	b.write("client", guest.Build(b, "-Wall", "-Wextra", "-Werror", "testdata/sigar_client.c", "-ldld", "-lnsl"), 0o755)
	b.same("its report", b.run("./client", library), `memory agrees: 1
swap agrees: 1
1 processor, with time counted: 1
process init
process client
NFS: RPC: Program not registered
interface lan0 198.18.0.2 255.254.0.0 1500, unused
interface lo0 127.0.0.1 255.0.0.0 4136, used
route 198.18.0.0 255.254.0.0 198.18.0.2
route 0.0.0.0 0.0.0.0 198.18.0.1
route 127.0.0.0 255.0.0.0 127.0.0.1
first TCP port 111
`)
}
