package main

import (
	"context"
	"fmt"
	"slices"
)

// A scheduler builds ports side by side, each after those that it needs. One that fails stops only its dependants.
type scheduler struct {
	report *report
	width  int // how many ports are built at once
	build  func(*port) error
	// publish, if set, offers visitors every built port but the refused ones.
	publish func(refused []string) error

	refused []string
}

type outcome struct {
	port *port
	err  error
}

func (s *scheduler) run(ctx context.Context, ports []*port) error {
	outcomes, published := make(chan outcome), make(chan struct{})
	unpublished := make(chan *port, len(ports))
	go func() {
		defer close(published)
		s.publishEach(ctx, unpublished)
	}()
	waiting, built, running := slices.Clone(ports), map[*port]bool{}, 0
	isReady := func(p *port) bool {
		return !slices.ContainsFunc(p.needs, func(need *port) bool { return !built[need] })
	}
	for {
		if i := slices.IndexFunc(waiting, isReady); i >= 0 && running < s.width && ctx.Err() == nil {
			p := waiting[i]
			waiting, running = slices.Delete(waiting, i, i+1), running+1
			s.report.begin(p.name)
			go func() { outcomes <- outcome{p, s.build(p)} }()
			continue
		}
		if running == 0 {
			break
		}
		o := <-outcomes
		if running--; o.err == nil {
			built[o.port] = true
			unpublished <- o.port
		} else if ctx.Err() == nil {
			s.report.end(o.port.name, o.err)
		}
	}
	close(unpublished)
	<-published
	if ctx.Err() != nil {
		return fmt.Errorf("interrupted, and the next run goes on from here: %w", ctx.Err())
	}
	for _, p := range waiting {
		missing := slices.IndexFunc(p.needs, func(need *port) bool { return !built[need] })
		s.report.end(p.name, fmt.Errorf("it needs %s", p.needs[missing].name))
	}
	return s.report.finish()
}

// publishEach takes together the ports that were finished while the last were being published.
func (s *scheduler) publishEach(ctx context.Context, unpublished chan *port) {
	for first := range unpublished {
		batch := []string{first.name}
		for len(unpublished) > 0 {
			batch = append(batch, (<-unpublished).name)
		}
		together := s.publish == nil || s.publish(s.refused) == nil
		for i, name := range batch {
			var err error
			if !together {
				err = s.publish(slices.Concat(s.refused, batch[i+1:]))
			}
			if ctx.Err() != nil {
				return
			} else if err != nil {
				s.refused = append(s.refused, name)
			}
			s.report.end(name, err)
		}
	}
}
