"""Builds and queries one Python search library. Reads its job from standard input and prints JSON.

Start-up and the loading of dictionaries are not timed. Queries run in this process and fetch 20 paths, no previews.
"""

import json
import sys
import time
from importlib.metadata import version
from pathlib import Path

PAGE = 20


def tantivy_engine(folder):
    import tantivy

    builder = tantivy.SchemaBuilder()
    builder.add_text_field("path", stored=True, tokenizer_name="raw")
    builder.add_text_field("body", tokenizer_name="grams", index_option="freq")
    schema = builder.build()
    index = tantivy.Index(schema, path=folder)
    grams = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.ngram(1, 2, False))
    index.register_tokenizer("grams", grams.filter(tantivy.Filter.lowercase()).build())

    def build(documents):
        writer = index.writer()
        for path, text in documents:
            writer.add_document(tantivy.Document(path=path, body=text))
        writer.commit()
        writer.wait_merging_threads()
        index.reload()

    def search(text):
        terms = {word[i : i + 2] for word in text.lower().split() for i in range(max(1, len(word) - 1))}
        clauses = [(tantivy.Occur.Must, tantivy.Query.term_query(schema, "body", t, "freq")) for t in terms]
        searcher = index.searcher()
        hits = searcher.search(tantivy.Query.boolean_query(clauses), PAGE).hits
        return [searcher.doc(address)["path"] for _, address in hits]

    return build, search


def whoosh_engine(folder):
    import jieba
    from jieba.analyse import ChineseAnalyzer
    from whoosh import fields, index, qparser

    jieba.initialize()
    schema = fields.Schema(path=fields.ID(stored=True), body=fields.TEXT(analyzer=ChineseAnalyzer()))
    store = index.create_in(folder, schema)
    parser = qparser.QueryParser("body", schema)

    def build(documents):
        writer = store.writer()
        for path, text in documents:
            writer.add_document(path=path, body=text)
        writer.commit()

    def search(text):
        with store.searcher() as searcher:
            return [hit["path"] for hit in searcher.search(parser.parse(text), limit=PAGE)]

    return build, search


def milliseconds(work, argument):
    start = time.perf_counter()
    work(argument)
    return (time.perf_counter() - start) * 1000


def main():
    job = json.load(sys.stdin)
    build, search = {"tantivy": tantivy_engine, "whoosh": whoosh_engine}[job["engine"]](job["folder"])
    sizes = []

    def documents():
        for path in job["files"]:
            data = Path(path).read_bytes()
            if b"\0" not in data:
                sizes.append(len(data))
                yield path, data.decode("utf-8", "replace")

    result = {"version": version(job["engine"]), "ms": milliseconds(build, documents())}
    result["textBytes"] = sum(sizes)
    result["indexBytes"] = sum(file.stat().st_size for file in Path(job["folder"]).iterdir())
    result["queryMs"] = [milliseconds(search, text) for text in job["queries"]]
    json.dump(result, sys.stdout)


main()
