// Command portbuild builds the ports for HP-UX, the most needed first, and says how far it has come. It runs in
// the root of the repository, from mk/ports.mk.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
)

const (
	recipeFolder = "assets/ports"
	builtPrefix  = "build/ports/each/hpux-"
)

func main() {
	jobs := flag.Int("j", runtime.NumCPU(), "how many compilers to run at once")
	site := flag.String("site", "", "add each port to the site in this `folder` as soon as it is ready")
	server := flag.String("while", "", "run this `command` meanwhile, and stop when it ends")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	r := newReport(os.Stdout, *site)
	work := func(ctx context.Context) error { return buildAll(ctx, r, flag.Args(), max(*jobs, 1)) }
	var err error
	if *server == "" {
		err = work(ctx)
	} else if err = r.save(); err == nil {
		err = beside(ctx, strings.Fields(*server), work)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "ports:", err)
		os.Exit(1)
	}
}

// beside does the work while a server runs. The server goes on whatever becomes of the work.
func beside(ctx context.Context, argv []string, work func(context.Context) error) error {
	server := exec.CommandContext(ctx, argv[0], argv[1:]...)
	server.Stdout, server.Stderr = os.Stdout, os.Stderr
	if err := server.Start(); err != nil {
		return err
	}
	serving, stop := context.WithCancel(ctx)
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if err := work(serving); err != nil && serving.Err() == nil {
			fmt.Fprintln(os.Stderr, "ports:", err)
		}
	}()
	err := server.Wait()
	stop()
	<-ended
	if ctx.Err() != nil {
		return nil
	}
	return err
}

func buildAll(ctx context.Context, r *report, names []string, jobs int) error {
	ports, err := readPlan(recipeFolder, names)
	if err == nil {
		r.plan(ports)
		err = prepare(ctx, ports)
	}
	var tokens *jobServer
	if err == nil {
		tokens, err = newJobServer(jobs)
	}
	if err != nil {
		r.giveUp(err)
		return err
	}
	s := scheduler{
		report: r, width: max(jobs/2, min(jobs, 2)),
		build: func(p *port) error { return build(ctx, p, tokens, r.site != "") },
	}
	if r.site != "" {
		s.publish = func(refused []string) error { return refreshSite(ctx, refused) }
	}
	return s.run(ctx, ports)
}
