package device

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// applyWithRevert makes a change that the device takes back by itself unless a new login works.
func (c *change) applyWithRevert(ctx context.Context) error {
	s, rules := c.s, &c.s.platform.revert
	minutes := int((c.options.RevertAfter + time.Minute - 1) / time.Minute)
	fill := strings.NewReplacer(
		"{minutes}", strconv.Itoa(minutes),
		"{seconds}", strconv.Itoa(60*minutes),
		"{clock}", fmt.Sprintf("%02d:%02d:00", minutes/60, minutes%60),
		"{id}", strconv.FormatInt(time.Now().UnixMilli(), 36),
	).Replace
	// The device's timer starts later than this, never sooner.
	expiry := time.Now().Add(time.Duration(minutes) * time.Minute)

	s.abort = rules.abort
	err := c.send(ctx, fill(cmp.Or(rules.enter, c.rules.enter)), fill(cmp.Or(rules.commit, c.rules.commit)))
	if err != nil && !c.applied && (rules.commit != "" || len(c.sent) == 0) {
		return err // no timer runs
	}
	if err == nil && !rules.inConfig {
		err = s.leaveConfig(ctx)
	}
	if err == nil {
		err = s.proveLogin(ctx)
	}
	if err == nil && time.Now().After(expiry) {
		err = errorf(KindTimeout, "the change took longer than revert_after")
	}
	if err == nil {
		if err = c.runAll(ctx, rules.confirm, fill); err == nil {
			return s.leaveConfig(ctx)
		}
	}
	return c.revert(ctx, err, fill, minutes)
}

// revert takes the change back now if the session still works, and says what became of it.
func (c *change) revert(ctx context.Context, cause error, fill func(string) string, minutes int) error {
	s, rules := c.s, &c.s.platform.revert
	outcome := fmt.Sprintf("the change was not confirmed, so the device takes it back within %d min", minutes)
	if s.state == atPrompt && len(rules.cancel) > 0 && c.runAll(ctx, rules.cancel, fill) == nil {
		outcome, c.applied = "the change was rolled back", false
	}
	if s.strandedInConfig = true; s.state == atPrompt {
		_ = s.abandonConfig(ctx) // the cause is the failure to report
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return reworded(cause, "%s; "+outcome)
}

func (c *change) runAll(ctx context.Context, lines []string, fill func(string) string) error {
	for _, line := range lines {
		if _, err := c.own(fill(line)).accepted(ctx); err != nil {
			return err
		}
	}
	return nil
}

// proveLogin logs in once more, by the same way and with the same credentials.
func (s *Session) proveLogin(ctx context.Context) error {
	again, err := s.reopen(ctx)
	if err != nil {
		return reworded(err, "a new login failed after the change: %s")
	}
	defer again.closeChain()
	if again.lacksPrivilege() {
		return errorf(KindAuth, "a new login has no privilege after the change: %s", again.unprivileged)
	}
	return nil
}

func (s *Session) reopen(ctx context.Context) (*Session, error) {
	options := s.options
	options.Tap, options.BeforePassword = nil, nil
	if s.parent == nil {
		return Open(ctx, options)
	}
	parent, err := s.parent.reopen(ctx)
	if err != nil {
		return nil, err
	}
	again, err := parent.Hop(ctx, s.hopCommand, options)
	if err != nil {
		parent.closeChain()
	}
	return again, err
}

// closeChain closes a session and those that it hopped from.
func (s *Session) closeChain() {
	for ; s != nil; s = s.parent {
		_ = s.Close()
	}
}
