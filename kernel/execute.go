package kernel

import (
	"context"
	"maps"
	"slices"

	"petz/kernel/cell"
	"petz/kernel/internal/output"
)

type executeRequest struct {
	Code            *string
	Silent          bool
	StoreHistory    bool              `json:"store_history"`
	UserExpressions map[string]string `json:"user_expressions"`
	AllowStdin      bool              `json:"allow_stdin"`
	StopOnError     bool              `json:"stop_on_error"`
}

// audience takes a client that cannot be asked for input to be a program, such as nbclient.
func (e executeRequest) audience() output.Audience {
	switch {
	case e.Silent:
		return output.Nobody
	case e.AllowStdin:
		return output.Person
	}
	return output.Program
}

func (s *server) execute(r *request) (any, error) {
	asked := executeRequest{StoreHistory: true, StopOnError: true}
	if err := r.parse(&asked); err != nil {
		return nil, err
	}
	if asked.Code == nil {
		return nil, r.invalid(`"code" is missing`)
	}
	if r.aborted {
		return object{"status": "aborted", "execution_count": s.history.Len()}, nil
	}

	number := 0
	if asked.StoreHistory && !asked.Silent {
		s.history.Add(*asked.Code)
		number = s.history.Len()
	}
	count := s.history.Len()
	if !asked.Silent {
		s.publish(r.Message, "execute_input", encode(object{"code": *asked.Code, "execution_count": count}))
	}
	result, err := s.evaluate(r, asked, number)
	if err != nil {
		if asked.StopOnError && !asked.Silent {
			s.queue.abort()
		}
		s.publish(r.Message, "error", encode(describe(err)))
		return nil, err
	}
	if result != nil && !asked.Silent {
		s.publish(r.Message, "execute_result", output.EncodeBundle(*result, object{"execution_count": count}))
		if text, ok := result.Data["text/plain"].(string); ok && number > 0 {
			s.history.SetOutput(text)
		}
	}
	return object{"status": "ok", "execution_count": count, "user_expressions": s.userExpressions(r, asked.UserExpressions), "payload": []any{}}, nil
}

// evaluate runs code, and returns once all that it showed has been published.
func (s *server) evaluate(r *request, asked executeRequest, number int) (*cell.Bundle, error) {
	parent := r.Quoted()
	shown := s.console.Begin(func(kind string, content []byte) { s.publish(parent, kind, content) }, asked.audience())
	defer shown.End()
	running, end := context.WithCancel(context.Background())
	defer end()
	front := &frontend{Cell: shown, server: s, parent: parent, running: running}
	if asked.AllowStdin {
		front.client = r.from.Identity()
	}
	return shield(func() (*cell.Bundle, error) {
		return s.config.Evaluator.Execute(r.ctx, cell.Request{Code: *asked.Code, Count: number, Frontend: front})
	})
}

func (s *server) userExpressions(r *request, expressions map[string]string) object {
	values := object{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		result, err := s.evaluate(r, executeRequest{Code: new(expressions[name]), Silent: true}, 0)
		switch {
		case err != nil:
			failure := describe(err)
			failure["status"] = "error"
			values[name] = failure
		case result == nil:
			result = &cell.Bundle{Data: object{"text/plain": ""}}
			fallthrough
		default:
			values[name] = output.EncodeBundle(*result, object{"status": "ok"})
		}
	}
	return values
}
