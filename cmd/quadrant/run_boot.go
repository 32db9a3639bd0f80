package main

import (
	"flag"
	"os"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// bootOptions is the flag of run that boots the machine through init.
type bootOptions struct{ init bool }

func (o *bootOptions) addFlags(flags *flag.FlagSet) {
	flags.BoolVar(&o.init, "init", false, "boot: run PROGRAM, by default /sbin/init, as process 1, with this terminal as the console")
}

func (o *bootOptions) program(argv []string) []string {
	if o.init && len(argv) == 0 {
		return []string{"/sbin/init"}
	}
	return argv
}

// boot starts process 1. The console is a terminal whatever the host's streams are, since getty needs one.
func boot(k *kernel.Kernel, program kernel.Command) (_ *kernel.Process, err error) {
	if program.Terminal, err = k.NewTerminal(); err != nil {
		return nil, err
	}
	if name := os.Getenv("TERM"); name == "dumb" || !isTerminal(os.Stdout) {
		program.Env = append([]string{"TERM=dumb"}, program.Env...)
	}
	program.Init = true
	return k.Spawn(program)
}

func isInit(process *kernel.Process) bool { return process.Pid() == 1 }

// powerSwitch turns a signal from the host into one for process 1, which would ignore a request to end.
func powerSwitch(sig abi.Signal) abi.Signal {
	if sig == abi.SIGUSR1 || sig == abi.SIGUSR2 {
		return sig
	}
	return abi.SIGKILL
}
