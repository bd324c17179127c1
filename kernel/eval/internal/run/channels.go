package run

import (
	"reflect"

	"petz/kernel/eval/internal/rtype"
	"petz/solverlib"
)

// MakeChannel takes a capacity.
func MakeChannel(t reflect.Type) Op {
	twoWay := reflect.ChanOf(reflect.BothDir, t.Elem())
	return func(args []reflect.Value) []reflect.Value {
		capacity := intOf(args[0])
		bytes := float64(capacity) * float64(t.Elem().Size())
		if capacity < 0 || bytes > maxAllocation {
			raisef("makechan: size out of range")
		}
		refuse(solverlib.CheckMemory("this channel", bytes))
		return one(rtype.Retype(reflect.MakeChan(twoWay, capacity), t))
	}
}

// choose is a blocking select that ends the task if its cell is stopped first.
func choose(cases ...reflect.SelectCase) (int, reflect.Value, bool) {
	t := currentTask()
	stop := reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(t.cell.ctx.Done())}
	chosen, received, ok := reflect.Select(append(cases, stop))
	if chosen == len(cases) {
		t.halt()
	}
	t.poll() // another task of a stopped cell may have closed the channel as it ended
	return chosen, received, ok
}

// Send takes a channel and a value.
func Send(args []reflect.Value) []reflect.Value {
	if !args[0].TrySend(args[1]) {
		choose(reflect.SelectCase{Dir: reflect.SelectSend, Chan: args[0], Send: args[1]})
	}
	return nil
}

// Receive takes a channel, and gives a value and, if asked, whether one was sent.
func Receive(commaOk bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		received, ok := args[0].TryRecv()
		if !received.IsValid() {
			_, received, ok = choose(reflect.SelectCase{Dir: reflect.SelectRecv, Chan: args[0]})
		}
		return withOk(received, ok, commaOk)
	}
}

// Close is the builtin.
func Close(args []reflect.Value) []reflect.Value {
	args[0].Close()
	return nil
}

// Select takes each case's channel, followed by the value if it sends. It gives the
// chosen case or -1, whether a value was received, and a value for each case that receives.
func Select(sends []bool, blocking bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		cases := make([]reflect.SelectCase, len(sends), len(sends)+1)
		for i, send := range sends {
			cases[i], args = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: args[0]}, args[1:]
			if send {
				cases[i].Dir, cases[i].Send, args = reflect.SelectSend, args[0], args[1:]
			}
		}
		chosen, received, ok := reflect.Select(append(cases, reflect.SelectCase{Dir: reflect.SelectDefault}))
		if chosen == len(cases) {
			if chosen = -1; blocking {
				chosen, received, ok = choose(cases...)
			}
		}
		results := []reflect.Value{reflect.ValueOf(chosen), reflect.ValueOf(ok)}
		for i, c := range cases {
			switch {
			case sends[i]:
			case i == chosen:
				results = append(results, received)
			default:
				results = append(results, reflect.Zero(c.Chan.Type().Elem()))
			}
		}
		return results
	}
}
