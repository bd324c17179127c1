package main

import (
	"fmt"
	"reflect"
)

type Meter struct {
	Reading float64 `unit:"V"`
	hidden  []int
	Inner   struct{ On bool }
}

func (m Meter) Double() float64    { return 2 * m.Reading }
func (m *Meter) Set(x float64)     { m.Reading = x }
func (m Meter) unexported() string { return "" }

type Doubler interface{ Double() float64 }

func main() {
	m := Meter{Reading: 1.5}
	t, v := reflect.TypeOf(m), reflect.ValueOf(&m)
	fmt.Println(t.Name(), t.PkgPath() != "", t.Kind(), t.Size(), t.NumField(), t.NumMethod(), v.NumMethod(), t.Comparable())
	for field := range t.Fields() {
		fmt.Println(field.Name, field.Type, field.Tag.Get("unit"), field.IsExported(), field.Offset)
	}
	v.MethodByName("Set").Call([]reflect.Value{reflect.ValueOf(4.0)})
	v.Elem().FieldByName("Inner").Field(0).SetBool(true)
	fmt.Println(m, v.Elem().Method(0).Call(nil)[0], t.Implements(reflect.TypeFor[Doubler]()), v.Elem().Field(1).CanSet())
	made := reflect.Append(reflect.MakeSlice(reflect.SliceOf(t), 0, 1), v.Elem()).Interface().([]Meter)
	_, isPointer := reflect.New(t).Interface().(*Meter)
	fmt.Println(made, isPointer, reflect.Zero(t).Interface().(Doubler).Double(), reflect.TypeOf(m.Double))
	square := func(x int) int { return x * x }
	fmt.Println(reflect.ValueOf(square).Call([]reflect.Value{reflect.ValueOf(3)})[0].Int())
}
