// Asks a Zoekt index for first pages. Reads its job from standard input and prints JSON.
//
// It stays until standard input closes, so that its memory can be read. Opening the index is not timed.
package main

import (
	"context"
	"encoding/json"
	"io"
	"log"
	"os"
	"time"

	"github.com/sourcegraph/zoekt"
	"github.com/sourcegraph/zoekt/query"
	"github.com/sourcegraph/zoekt/search"
)

type job struct {
	IndexDir string
	Page     int
	Texts    []string
}

type row struct {
	Ms    float64 `json:"ms"`
	Files int     `json:"files"`
}

func main() {
	var job job
	check(json.NewDecoder(os.Stdin).Decode(&job))
	searcher, err := search.NewDirectorySearcher(job.IndexDir)
	check(err)
	// Zoekt's web server also stops a shard at about five matches for each file of the page.
	options := zoekt.SearchOptions{MaxDocDisplayCount: job.Page, ShardMaxMatchCount: 5 * job.Page}
	rows := []row{}
	for _, text := range job.Texts {
		start := time.Now()
		result, err := searcher.Search(context.Background(), &query.Substring{Pattern: text, Content: true}, &options)
		check(err)
		rows = append(rows, row{time.Since(start).Seconds() * 1000, len(result.Files)})
	}
	check(json.NewEncoder(os.Stdout).Encode(map[string]any{"rows": rows}))
	_, err = io.Copy(io.Discard, os.Stdin)
	check(err)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
