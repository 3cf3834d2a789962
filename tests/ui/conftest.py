import pygame
import pytest

from zanko.ui.launch import new_window


@pytest.fixture
def window(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    opened = new_window((800, 600))
    yield opened
    while opened.scenes:
        opened.back()
    pygame.quit()
