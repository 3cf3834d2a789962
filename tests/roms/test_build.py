from pathlib import Path

from tests.support import require, tool
from zanko_roms.build.bdf import X11_FONTS
from zanko_roms.build.recipes import faces
from zanko_roms.font import Font, path_of


def test_the_images_are_what_the_recipes_build_and_every_glyph_can_be_found():
    tool("pcf2bdf")
    require(any(X11_FONTS.rglob("shnmk16.pcf.gz")), "xfonts-shinonome")
    for name, face in faces():
        assert Path(path_of(name)).read_bytes() == face.rom(), name
        font = Font(name)
        assert all(font.glyph(character) == rows for character, rows in face.glyphs.items())
        assert font.glyph("\U0001f600") is None
