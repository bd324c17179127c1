package main

import (
	"encoding/json"
	"fmt"
	"math"
)

type Κατάσταση struct{ ρ, Σ float64 }

func (κ Κατάσταση) Ίχνος() float64 { return κ.ρ + κ.Σ }

const ħ = 1.0545718e-34

func Δ(φ func(float64) float64, x0 float64) float64 { return φ(x0+1) - φ(x0) }

func main() {
	α, 状态 := 0.5, Κατάσταση{1, 2}
	text, _ := json.Marshal(状态)
	fmt.Printf("%v %+v %T %s %v %v\n", α*ħ, 状态, 状态, text, 状态.Ίχνος(), Δ(math.Abs, α))
}
