package output

import (
	"encoding/json"
	"maps"

	"petz/kernel/cell"
	"petz/kernel/internal/wire"
)

// EncodeBundle gives the JSON object of a bundle's data and metadata, beside other
// fields. An entry that JSON cannot hold, such as a NaN, is left out, so that the
// remaining formats are still shown.
func EncodeBundle(bundle cell.Bundle, fields map[string]any) json.RawMessage {
	object := map[string]any{"data": encodable(bundle.Data), "metadata": encodable(bundle.Metadata)}
	maps.Copy(object, fields)
	text, _ := wire.Marshal(object)
	return text
}

func encodable(entries map[string]any) map[string]json.RawMessage {
	kept := map[string]json.RawMessage{}
	for name, value := range entries {
		if text, err := wire.Marshal(value); err == nil {
			kept[name] = text
		}
	}
	return kept
}
