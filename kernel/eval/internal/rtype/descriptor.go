package rtype

import (
	"encoding/binary"
	"go/token"
	"reflect"
	"sync"
	"unsafe"
)

// reflect cannot make a named type, an interface or a method, so this file writes
// the runtime's descriptors itself. The structs mirror those of internal/abi, and
// Verify tells whether they still do.

type descriptor struct {
	size, pointerBytes uintptr
	hash               uint32
	flags              uint8
	_, _, _            uint8 // alignments and kind
	_, _               unsafe.Pointer
	text, pointerTo    int32
}

const (
	flagUncommon  = 1 << 0
	flagExtraStar = 1 << 1
	flagNamed     = 1 << 2
)

// An uncommon follows the descriptor of a type that has a name or methods.
type uncommon struct {
	pkgPath         int32
	count, exported uint16
	methodsAt       uint32
	_               uint32
}

type methodEntry struct{ name, signature, viaInterface, direct int32 }

type structDescriptor struct {
	descriptor
	pkgPath *byte
	fields  []fieldEntry
}

type fieldEntry struct {
	name   *byte
	typ    *descriptor
	offset uintptr
}

type interfaceDescriptor struct {
	descriptor
	pkgPath *byte
	methods []interfaceEntry
}

type interfaceEntry struct{ name, signature int32 }

type pointerDescriptor struct {
	descriptor
	elem *descriptor
}

// register gives the offset by which descriptors refer to p, and keeps p alive.
//
//go:linkname register reflect.addReflectOff
func register(p unsafe.Pointer) int32

// A pair is an interface value.
type pair struct{ typ, word unsafe.Pointer }

func descriptorOf(t reflect.Type) *descriptor {
	return (*descriptor)((*pair)(unsafe.Pointer(&t)).word)
}

func (d *descriptor) reflected() reflect.Type {
	var x any
	(*pair)(unsafe.Pointer(&x)).typ = unsafe.Pointer(d)
	return reflect.TypeOf(x)
}

type (
	sampleBasic     int
	sampleArray     [1]int
	sampleChan      chan int
	sampleFunc      func()
	sampleInterface interface{ sample() }
	sampleMap       map[int]int
	samplePointer   *int
	sampleSlice     []int
	sampleStruct    struct{ _ int }
)

// kindSizes gives the size of each kind's descriptor, which changes between
// releases of Go. It is where the uncommon of a compiled type of that kind begins.
var kindSizes = sync.OnceValue(func() map[reflect.Kind]uintptr {
	const least = unsafe.Sizeof(descriptor{})
	at := func(t reflect.Type, offset uintptr) int32 {
		return *(*int32)(unsafe.Add(unsafe.Pointer(descriptorOf(t)), offset))
	}
	thisPackage := at(reflect.TypeFor[sampleBasic](), least)
	sizes := map[reflect.Kind]uintptr{}
	for _, t := range []reflect.Type{
		reflect.TypeFor[sampleArray](), reflect.TypeFor[sampleChan](), reflect.TypeFor[sampleFunc](),
		reflect.TypeFor[sampleInterface](), reflect.TypeFor[sampleMap](), reflect.TypeFor[samplePointer](),
		reflect.TypeFor[sampleSlice](), reflect.TypeFor[sampleStruct](),
	} {
		size := least + unsafe.Sizeof(uintptr(0))
		for at(t, size) != thisPackage && size < 512 {
			size += unsafe.Sizeof(uintptr(0))
		}
		sizes[t.Kind()] = size
	}
	return sizes
})

func kindSize(kind reflect.Kind) uintptr {
	return max(kindSizes()[kind], unsafe.Sizeof(descriptor{}))
}

func bytesAt(p unsafe.Pointer, n uintptr) []byte { return unsafe.Slice((*byte)(p), n) }

func arity(t reflect.Type) int {
	if t.Kind() != reflect.Func {
		return 0
	}
	return t.NumIn() + t.NumOut()
}

// clone makes a new type with the layout of model and room for a number of methods.
// Its memory is never freed and never scanned, so all that it points to is registered.
func clone(model reflect.Type, text, pkgPath string, named bool, methods int) reflect.Type {
	size := kindSize(model.Kind())
	methodsAt := unsafe.Sizeof(uncommon{}) + uintptr(arity(model))*unsafe.Sizeof(uintptr(0))
	memory := make([]uint64, (size+methodsAt+uintptr(methods)*unsafe.Sizeof(methodEntry{}))/8+1)
	d := (*descriptor)(unsafe.Pointer(&memory[0]))
	copy(bytesAt(unsafe.Pointer(d), size), bytesAt(unsafe.Pointer(descriptorOf(model)), size))
	d.hash = uint32(register(unsafe.Pointer(d))) * 0x9e3779b1
	d.flags = d.flags&^(flagExtraStar|flagNamed) | flagUncommon
	if named {
		d.flags |= flagNamed
	}
	d.text, d.pointerTo = registerName(name{text: text}), 0
	t := d.reflected()
	*uncommonOf(t) = uncommon{methodsAt: uint32(methodsAt)}
	if pkgPath != "" {
		uncommonOf(t).pkgPath = registerName(name{text: pkgPath})
	}
	adoptStructure(t, model)
	return t
}

func uncommonOf(t reflect.Type) *uncommon {
	return (*uncommon)(unsafe.Add(unsafe.Pointer(descriptorOf(t)), kindSize(t.Kind())))
}

// adoptStructure gives the clone t the fields, elements or parameters of model, whose layout it has.
func adoptStructure(t, model reflect.Type) {
	to, from := unsafe.Pointer(descriptorOf(t)), unsafe.Pointer(descriptorOf(model))
	register(from)
	const common = unsafe.Sizeof(descriptor{})
	size := kindSize(t.Kind())
	copy(bytesAt(to, size)[common:], bytesAt(from, size)[common:])
	if n := arity(model); n > 0 {
		parameters := unsafe.Slice((**descriptor)(unsafe.Add(to, size+unsafe.Sizeof(uncommon{}))), n)[:0]
		for i := range model.NumIn() {
			parameters = append(parameters, descriptorOf(model.In(i)))
		}
		for i := range model.NumOut() {
			parameters = append(parameters, descriptorOf(model.Out(i)))
		}
	}
}

// addPointer gives the clone t a pointer type with room for methods.
func addPointer(t reflect.Type, pkgPath string, methods int) {
	pointer := descriptorOf(clone(reflect.TypeFor[*byte](), "*"+t.String(), pkgPath, false, methods))
	(*pointerDescriptor)(unsafe.Pointer(pointer)).elem = descriptorOf(t)
	descriptorOf(t).pointerTo = register(unsafe.Pointer(pointer))
}

// markEmbedded makes embedded fields of some of the fields of the clone t.
func markEmbedded(t reflect.Type, embedded func(i int) bool) {
	d := (*structDescriptor)(unsafe.Pointer(descriptorOf(t)))
	fields := append([]fieldEntry(nil), d.fields...)
	for i := range fields {
		if f := t.Field(i); embedded(i) {
			fields[i].name = name{text: f.Name, tag: string(f.Tag), exported: f.IsExported(), embedded: true}.encode()
		}
	}
	register(unsafe.Pointer(&fields[0]))
	d.fields = fields
}

// A method is a member of a method set. An interface's have no code.
type method struct {
	name, pkgPath        string
	signature            reflect.Type // without the receiver
	direct, viaInterface int32
}

func (m method) offsets() (label, signature int32) {
	n := name{text: m.name, exported: token.IsExported(m.name)}
	if !n.exported {
		n.pkgPath = m.pkgPath
	}
	return registerName(n), register(unsafe.Pointer(descriptorOf(m.signature)))
}

// newInterface makes an unnamed interface of methods, which are sorted and not none.
func newInterface(methods []method) reflect.Type {
	t := clone(reflect.TypeFor[sampleInterface](), interfaceText(methods), "", false, 0)
	entries := make([]interfaceEntry, len(methods))
	for i, m := range methods {
		entries[i].name, entries[i].signature = m.offsets()
	}
	register(unsafe.Pointer(&entries[0]))
	(*interfaceDescriptor)(unsafe.Pointer(descriptorOf(t))).methods = entries
	return t
}

// setMethods gives the clone t its methods, which are sorted.
func setMethods(t reflect.Type, methods []method) {
	u := uncommonOf(t)
	entries := unsafe.Slice((*methodEntry)(unsafe.Add(unsafe.Pointer(u), u.methodsAt)), len(methods))
	for i, m := range methods {
		entries[i] = methodEntry{viaInterface: m.viaInterface, direct: m.direct}
		entries[i].name, entries[i].signature = m.offsets()
		if u.count++; token.IsExported(m.name) {
			u.exported++
		}
	}
}

// A name is the runtime's abi.Name.
type name struct {
	text, tag, pkgPath string
	exported, embedded bool
}

func (n name) encode() *byte {
	b := []byte{0}
	for bit, set := range []bool{n.exported, n.tag != "", n.pkgPath != "", n.embedded} {
		if set {
			b[0] |= 1 << bit
		}
	}
	b = append(binary.AppendUvarint(b, uint64(len(n.text))), n.text...)
	if n.tag != "" {
		b = append(binary.AppendUvarint(b, uint64(len(n.tag))), n.tag...)
	}
	if n.pkgPath != "" {
		b = binary.NativeEndian.AppendUint32(b, uint32(registerName(name{text: n.pkgPath})))
	}
	return &b[0]
}

var registeredNames sync.Map

func registerName(n name) int32 {
	offset, ok := registeredNames.Load(n)
	if !ok {
		offset, _ = registeredNames.LoadOrStore(n, register(unsafe.Pointer(n.encode())))
	}
	return offset.(int32)
}
