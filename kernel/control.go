package kernel

import "petz/kernel/internal/wire"

func (s *server) kernelInfo(*request) (any, error) {
	return object{
		"status":                 "ok",
		"protocol_version":       wire.Version,
		"implementation":         s.config.Name,
		"implementation_version": s.config.Version,
		"language_info":          s.config.Language,
		"banner":                 s.config.Banner,
		"debugger":               false,
		"help_links":             []any{},
		"supported_features":     []string{},
	}, nil
}

func (s *server) interruptRequest(*request) (any, error) {
	s.interrupt()
	return object{"status": "ok"}, nil
}

// shutdown only words the reply: the kernel stops once that is sent. A restart is the client's work.
func (s *server) shutdown(r *request) (any, error) {
	var asked struct{ Restart bool }
	if err := r.parse(&asked); err != nil {
		return nil, err
	}
	reply := object{"status": "ok", "restart": asked.Restart}
	s.publish(r.Message, "shutdown_reply", encode(reply)) // for the other clients
	return reply, nil
}

func (s *server) connectInfo(*request) (any, error) {
	reply := object{"status": "ok"}
	for channel, port := range s.ports {
		reply[channel+"_port"] = port
	}
	return reply, nil
}

func (s *server) commInfo(*request) (any, error) {
	return object{"status": "ok", "comms": object{}}, nil
}

// commOpen closes the comm at once, as a kernel must when it does not know the target.
func (s *server) commOpen(r *request) (any, error) {
	var asked struct {
		ID string `json:"comm_id"`
	}
	if err := r.parse(&asked); err != nil {
		return nil, err
	}
	s.publish(r.Message, "comm_close", encode(object{"comm_id": asked.ID, "data": object{}}))
	return nil, nil
}

func (s *server) ignore(*request) (any, error) { return nil, nil }
