package dsl

import (
	"petz/dsl/host"
	"petz/solverlib/channelfile"
)

// A FileOption settles something that a file leaves open. The note or the refusal that
// Load gives says which one to use.
//
//	BSC(0.1).Save("bsc.csv")
//	Load("bsc.csv", []FileOption{Layout("rows"), Header(false)}...)
type FileOption struct{ option channelfile.Option }

func (o FileOption) get() channelfile.Option {
	if o.option == nil {
		fail("a FileOption is empty: make one with Layout, Variable, Header, RowLabels or Encoding")
	}
	return o.option
}

// Load reads a channel from a NumPy file (.npy, .npz), a MATLAB file (.mat) or a text
// table (.csv, .txt). What it had to choose or repair, it says in a warning.
//
//	Trine().Save("trine.npy")
//	Load("trine.npy")
func Load(path string, options ...FileOption) Channel {
	w, notes, err := channelfile.Load(host.Current().Context(), path, each(options, FileOption.get)...)
	warn(notes)
	return newChannel(w, err)
}

// LoadCost reads a number for each letter of the channel, for Budget, from a file in any
// format that Load reads. If both have labels, the numbers are put in the channel's order.
//
//	W := ZChannel(0.5)
//	Table().Column("cost", []float64{0, 1}).Save("cost.csv")
//	Capacity(W, 1, Budget(LoadCost("cost.csv", W), 0.2))
func LoadCost(path string, w Channel, options ...FileOption) []float64 {
	return noted(channelfile.LoadVector(path, append(each(options, FileOption.get), channelfile.For(w.get()))...))
}

// LoadInput is LoadCost for a distribution on the letters, which must sum to one.
//
//	W := ZChannel(0.5)
//	Table().Column("p", []float64{0.6, 0.4}).Save("input.csv")
//	AugustinInformation(W, 0.6, LoadInput("input.csv", W))
func LoadInput(path string, w Channel, options ...FileOption) []float64 {
	return noted(channelfile.LoadDistribution(path, append(each(options, FileOption.get), channelfile.For(w.get()))...))
}

func noted(values []float64, notes []string, err error) []float64 {
	warn(notes)
	return must(values, err)
}

func warn(sentences []string) {
	for _, sentence := range sentences {
		host.Current().Warn(sentence)
	}
}

// Save writes the channel to a .npy file, or a classical one to a .csv file, and returns
// it. NumPy and Load read either back.
//
//	RandomChannel(4, 3, 1).Save("states.npy")
func (w Channel) Save(path string) Channel {
	check(channelfile.Save(path, w.get()))
	return w
}

// Layout tells Load what a file's numbers are: "rows" or "columns" (a classical channel's
// inputs), "kets" (n×d), "kets-last" (d×n), "states" (n×d×d) or "states-last" (d×d×n).
//
//	BSC(0.1).Save("bsc.csv")
//	Load("bsc.csv", Layout("columns"))
func Layout(name string) FileOption { return FileOption{channelfile.Layout(name)} }

// Variable tells Load which array to read from an .npz or .mat file. A struct's field is
// "s.field", and a pattern such as "rho*" takes one array for each letter.
//
//	read := func(path string) Channel { return Load(path, Variable("rho")) }
//	// read("experiment.mat")
func Variable(name string) FileOption { return FileOption{channelfile.Variable(name)} }

// Header tells Load whether a text table has a header above its numbers.
//
//	Table("0", "1").Row(0.9, 0.1).Row(0.2, 0.8).Save("table.csv")
//	Load("table.csv", Header(true))
func Header(present bool) FileOption { return FileOption{channelfile.Header(present)} }

// RowLabels tells Load whether the first column of a text table names its rows.
//
//	Table("volts", "low", "high").Row(0, 0.9, 0.1).Row(5, 0.2, 0.8).Save("table.csv")
//	Load("table.csv", RowLabels(true))
func RowLabels(present bool) FileOption { return FileOption{channelfile.RowLabels(present)} }

// Encoding tells Load the code page of a text table, such as "windows-1250" or "shift_jis".
//
//	BSC(0.1).Save("bsc.csv")
//	Load("bsc.csv", Encoding("windows-1250"))
func Encoding(name string) FileOption { return FileOption{channelfile.Encoding(name)} }
