// Package channelfile reads channels as people save them, and writes channels and
// results to files.
//
// [Load] reads NumPy's .npy and .npz, MATLAB's .mat from version 5 to 7, and text
// tables. It tells the format from the contents, and the layout from which reading
// of the numbers is a valid channel. Where two readings are valid, letters come
// first and rows are inputs. Every such choice, and every repair beyond round-off,
// comes back as a note that the caller should show to the user:
//
//	W, notes, err := channelfile.Load(ctx, "states.npy")
//
// A file that is damaged, or is no channel under any reading, is refused with the
// letter or the line at fault. A file may hold up to 2 GiB of numbers, counted in
// double precision, and a text table may be 512 MiB long.
package channelfile
