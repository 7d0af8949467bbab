"""Prints what readers that share no code with Xun find in each file named on the command line.

A line of JSON a file: {"texts": [[text, location], ...]}, or {"error": message}.
"""

import json
import posixpath
import subprocess
import sys
import zipfile
from urllib.parse import unquote

import docx
import lxml.etree
import odf.opendocument
import odf.svg
import odf.teletype
import openpyxl
import pptx
import xlrd
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph
from pptx.shapes.group import GroupShape


def run(*command):
    return subprocess.run(command, capture_output=True, check=True).stdout.decode(errors="replace")


def read_pdf(path):
    for number, page in enumerate(run("pdftotext", path, "-").split("\f"), 1):
        yield page, {"page": number}


def read_docx(path):
    document = docx.Document(path)
    margins = [margin for section in document.sections for margin in (section.header, section.footer)]
    stories = [document.element, *(margin._element for margin in margins if not margin.is_linked_to_previous)]
    for story in stories:
        # python-docx passes over the runs in these, and would join the words on either side.
        lxml.etree.strip_tags(story, *map(qn, ("w:ins", "w:moveTo", "w:smartTag", "w:fldSimple")))
        # Word does not show a shape's copy for older programs, which may be out of date.
        lxml.etree.strip_elements(story, "{*}Fallback")
        # Also those in tables and text boxes.
        for element in story.iter(qn("w:p")):
            yield Paragraph(element, document).text, None
    for comment in document.comments:
        yield comment.text, None


def read_xlsx(path):
    for sheet in openpyxl.load_workbook(path, data_only=True).worksheets:
        for cell in sheet._cells.values():
            location = {"sheet": sheet.title, "cell": cell.coordinate}
            if isinstance(cell.value, str):
                yield cell.value, location
            if cell.comment:
                yield cell.comment.text, location


def read_shapes(shapes):
    for shape in shapes:
        if isinstance(shape, GroupShape):
            yield from read_shapes(shape.shapes)
        elif shape.has_text_frame:
            yield shape.text_frame.text
        elif getattr(shape, "has_table", False):
            yield from (cell.text for cell in shape.table.iter_cells())


def read_pptx(path):
    for number, slide in enumerate(pptx.Presentation(path).slides, 1):
        for text in read_shapes(slide.shapes):
            yield text, {"slide": number}
        if slide.has_notes_slide and slide.notes_slide.notes_text_frame:
            yield slide.notes_slide.notes_text_frame.text, {"slide": number}


def read_odf_paragraphs(node):
    """Only those that hold no others, since odfpy would run a note or a text box into the words around it."""
    name = getattr(node, "tagName", "")
    if name == "text:tracked-changes":
        return []
    inner = [text for child in node.childNodes for text in read_odf_paragraphs(child)]
    return inner or ([odf.teletype.extractText(node)] if name in ("text:p", "text:h") else [])


def read_opendocument(path):
    content = odf.opendocument.load(path).body.firstChild
    # A picture's description is not shown, and odfpy would run it into the words around it.
    for unseen in content.getElementsByType(odf.svg.Desc) + content.getElementsByType(odf.svg.Title):
        unseen.childNodes.clear()
    slides = [child for child in content.childNodes if child.tagName == "draw:page"]
    for number, slide in enumerate(slides, 1):
        yield "\n".join(read_odf_paragraphs(slide)), {"slide": number}
    if not slides:
        yield "\n".join(read_odf_paragraphs(content)), None


def read_epub(path):
    book = zipfile.ZipFile(path)
    parser = lxml.etree.XMLParser(recover=True, resolve_entities=False)
    parse = lambda name: lxml.etree.fromstring(book.read(name), parser)
    root = parse("META-INF/container.xml").find(".//{*}rootfile").get("full-path")
    package = parse(root)
    links = {item.get("id"): unquote(item.get("href")) for item in package.iter("{*}item")}
    for entry in package.iter("{*}itemref"):
        page = parse(posixpath.normpath(posixpath.join(posixpath.dirname(root), links[entry.get("idref")])))
        lxml.etree.strip_elements(page, "{*}head", "{*}script", "{*}style", "{*}rt", "{*}rp", with_tail=False)
        lxml.etree.strip_tags(page, *(f"{{*}}{name}" for name in "a b code em i rb ruby span strong".split()))
        yield "\n".join(page.itertext(lxml.etree.Element)), None


def read_doc(path):
    # Without -w 0 it wraps paragraphs, and so cuts words.
    text = run("antiword", "-m", "UTF-8.txt", "-w", "0", path)
    yield text.replace("[pic]", "\n"), None


def read_xls(path):
    for sheet in xlrd.open_workbook(path, logfile=sys.stderr).sheets():
        for row in range(sheet.nrows):
            for column, value in enumerate(sheet.row_values(row)):
                if isinstance(value, str) and value:
                    yield value, {"sheet": sheet.name, "cell": xlrd.cellname(row, column)}


READERS = {
    "pdf": read_pdf,
    "docx": read_docx,
    "xlsx": read_xlsx,
    "pptx": read_pptx,
    "odt": read_opendocument,
    "ods": read_opendocument,
    "odp": read_opendocument,
    "epub": read_epub,
    "doc": read_doc,
    "xls": read_xls,
}

for file in sys.argv[1:]:
    try:
        print(json.dumps({"texts": list(READERS[file.rsplit(".", 1)[1]](file))}))
    except Exception as error:
        print(json.dumps({"error": repr(error)}))
