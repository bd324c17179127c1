package host

// A Renderer is a value with a rich display.
type Renderer interface {
	Render() Bundle
}

// Render gives the rich display of value, and false if it has none.
func Render(value any) (Bundle, bool) {
	if r, ok := value.(Renderer); ok {
		return r.Render(), true
	}
	return Bundle{}, false
}
