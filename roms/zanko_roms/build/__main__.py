from pathlib import Path

from zanko_roms.build.recipes import faces
from zanko_roms.font import path_of

for name, face in faces():
    Path(path_of(name)).write_bytes(face.rom())
    print(f"{name}: {len(face.glyphs)} glyphs of {face.width} × {face.height}")
