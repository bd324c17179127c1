package assist

// builtins holds a signature and a doc comment for each of Go's built-in functions.
var builtins = map[string][2]string{
	"append":  {"(xs []T, more ...T) []T", "Gives xs with more at its end. Keep the result:\n\n\txs = append(xs, 0.5)"},
	"cap":     {"(xs []T) int", "Gives the length to which a slice can grow in place, or the size of a channel's buffer."},
	"clear":   {"(x []T | map[K]V)", "Sets each element of a slice to zero, or empties a map."},
	"close":   {"(c chan<- T)", "Tells a channel's receivers that nothing more will be sent."},
	"complex": {"(re, im float64) complex128", "Gives re + im·i.\n\n\tcomplex(math.Cos(1), math.Sin(1))"},
	"copy":    {"(to, from []T) int", "Copies as many elements as both slices have, and gives their number."},
	"delete":  {"(m map[K]V, key K)", "Removes key from m, if it is there."},
	"imag":    {"(z complex128) float64", "Gives the imaginary part of z."},
	"len":     {"(x) int", "Counts the elements of a slice, array, map or channel, or the bytes of a string."},
	"make":    {"(T, size ...int) T", "Makes a slice of zeros, an empty map or a channel.\n\n\tp := make([]float64, 4)\n\tcounts := make(map[string]int)"},
	"max":     {"(x T, more ...T) T", "Gives the greatest argument, or NaN if one is. For a slice, see slices.Max."},
	"min":     {"(x T, more ...T) T", "Gives the least argument, or NaN if one is. For a slice, see slices.Min."},
	"new":     {"(T | value) *T", "Gives a pointer to a new variable that holds zero, or the value."},
	"panic":   {"(reason any)", "Ends the cell with an error, unless a deferred function recovers."},
	"print":   {"(x ...any)", "Writes its arguments with nothing between them. fmt.Print formats better."},
	"println": {"(x ...any)", "Writes its arguments with spaces between them, and a newline. fmt.Println formats better."},
	"real":    {"(z complex128) float64", "Gives the real part of z."},
	"recover": {"() any", "In a deferred function, stops a panic and gives its reason; else gives nil."},
}
