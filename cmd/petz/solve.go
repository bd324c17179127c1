package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"petz/cmd/petz/internal/console"
	"petz/cmd/petz/internal/report"
	"petz/solverlib"
	"petz/solverlib/channelfile"
)

// A solve is what capacity, augustin and exponent share: their common flags, and
// the way from a file to a printed result.
type solve struct {
	file          fileFlags
	tolerance     number
	iterations    int
	history, json bool
	output        string

	console *console.Console
	channel *solverlib.Channel
	options []solverlib.Option
}

// A question asks the solver for one quantity, and gives the result a title.
type question func(ctx context.Context) (title string, r solverlib.Result, err error)

func (s *solve) register(cmd *cobra.Command) {
	oneFile(cmd, "the channel", "npy", "npz", "mat", "csv", "tsv", "txt", "dat")
	flags := cmd.Flags()
	flags.Var(&s.tolerance, "tol", "stop when the bracket is this narrow, in nats (default 1e-9)")
	flags.IntVar(&s.iterations, "iterations", 0, "run exactly `N` iterations, or with --tol at most N")
	flags.BoolVar(&s.json, "json", false, "print one JSON object")
	flags.BoolVar(&s.history, "history", false, "add the information and the upper bound at every iterate")
	flags.StringVarP(&s.output, "output", "o", "", "also write the result to a .json `file`, or the history to a .csv file")
	s.file.register(cmd)
}

func (s *solve) run(cmd *cobra.Command, path string, ask question) error {
	if err := s.checkOutput(); err != nil {
		return err
	}
	if err := s.checkInput(path); err != nil {
		return err
	}
	s.console = console.New(cmd.OutOrStdout(), cmd.ErrOrStderr())
	defer s.console.Progress("")
	if cmd.Flags().Changed("tol") {
		s.options = append(s.options, solverlib.Tolerance(float64(s.tolerance)))
	}
	if cmd.Flags().Changed("iterations") {
		s.options = append(s.options, solverlib.Iterations(s.iterations))
	}
	if s.history || s.writesHistory() {
		s.options = append(s.options, solverlib.FullHistory())
	}
	if s.console.IsTerminal() {
		s.options = append(s.options, solverlib.OnProgress(report.Progress(s.console.Progress)))
	}
	postponeCollection()
	source, err := channelfile.Read(path, s.file.options(cmd)...)
	if err != nil {
		return err
	}
	ctx, stop := interruptible(cmd.Context())
	defer stop()

	start := time.Now()
	var notes []string
	if s.channel, notes, err = source.Channel(ctx); err != nil {
		return err
	}
	s.tell(path, notes)
	preparation := time.Since(start).Seconds()
	title, result, err := ask(ctx)
	if err != nil && (!errors.Is(err, context.Canceled) || result.Input == nil) {
		return err
	}
	result.Seconds = time.Since(start).Seconds()
	for t := range result.History {
		result.History[t].Seconds += preparation
	}
	return errors.Join(s.print(title, result, err != nil), err)
}

func (s *solve) tell(path string, notes []string) {
	for _, note := range notes {
		s.console.Tell("note", path+": "+note)
	}
}

type vectorLoader func(string, ...channelfile.Option) ([]float64, []string, error)

// vector reads a number for each of the channel's letters. FILE:NAME picks a variable.
func (s *solve) vector(load vectorLoader, path string) ([]float64, error) {
	options := []channelfile.Option{channelfile.For(s.channel), channelfile.Encoding(s.file.encoding)}
	if colon := strings.LastIndex(path, ":"); colon > 1 {
		if _, err := os.Stat(path); err != nil {
			path, options = path[:colon], append(options, channelfile.Variable(path[colon+1:]))
		}
	}
	if err := s.checkInput(path); err != nil {
		return nil, err
	}
	values, notes, err := load(path, options...)
	s.tell(path, notes)
	return values, err
}

func (s *solve) writesHistory() bool { return strings.EqualFold(filepath.Ext(s.output), ".csv") }

func (s *solve) checkOutput() error {
	if extension := strings.ToLower(filepath.Ext(s.output)); s.output != "" && extension != ".json" && extension != ".csv" {
		return fmt.Errorf("the name of the output must end in .json or .csv, and %s does not", s.output)
	}
	return checkPlace(s.output)
}

// checkInput refuses a file to read that the output would replace.
func (s *solve) checkInput(path string) error {
	input, errInput := os.Stat(path)
	output, errOutput := os.Stat(s.output)
	if errInput == nil && errOutput == nil && os.SameFile(input, output) {
		return fmt.Errorf("the output %s would replace the file %s that is read: choose another name", s.output, path)
	}
	return nil
}

// checkPlace refuses an output that has nowhere to go, before the work is done.
func checkPlace(output string) error {
	if info, err := os.Stat(output); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", output)
	}
	if info, err := os.Stat(filepath.Dir(output)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", output, filepath.Dir(output))
	}
	return nil
}

func (s *solve) print(title string, r solverlib.Result, interrupted bool) error {
	var text string
	switch {
	case s.json:
		text = string(channelfile.ResultJSON(r, s.history))
	case s.history:
		text = report.Result(title, r, s.channel) + report.History(r)
	default:
		text = report.Result(title, r, s.channel)
	}
	_, err := io.WriteString(s.console.Stdout(), text)
	if r.Warning != "" && !interrupted {
		s.console.Tell("warning", r.Warning)
	}
	if s.output == "" {
		return err
	}
	return errors.Join(err, channelfile.WriteAtomic(s.output, func(w io.Writer) error {
		if s.writesHistory() {
			return channelfile.WriteCSV(w, report.HistoryRecords(r))
		}
		_, err := w.Write(channelfile.ResultJSON(r, s.history))
		return err
	}))
}
