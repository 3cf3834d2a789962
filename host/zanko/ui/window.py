"""Shows a session in a resizable window, at the pace of the wall clock."""

import time

import pygame

from zanko.saving import free_name, save
from zanko.session.outputs import png
from zanko.session.pacer import MAX, Pacer
from zanko.session.session import Session
from zanko.units import readable_duration
from zanko_protocol import ops

_FRAME = 1 / 60
_STATUS_HEIGHT = 24
_SPEEDS = (0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0, 100.0, MAX)


def has_screen() -> bool:
    try:
        pygame.display.init()
    except pygame.error:
        return False
    return pygame.display.get_driver() not in ("dummy", "offscreen")


def show(session: Session, speed: float, once: bool = False) -> None:
    """Returns when the user closes the window; with `once`, when the run ends."""
    pygame.font.init()
    try:
        Window(session, speed).loop(once)
    finally:
        pygame.quit()


class Window:
    def __init__(self, session: Session, speed: float) -> None:
        self.session = session
        self.pacer = Pacer(session, speed)
        self.screen = pygame.display.set_mode((800, 600 + _STATUS_HEIGHT), pygame.RESIZABLE)
        self.font = pygame.font.Font(None, 22)
        self.area = self.screen.get_rect()
        self.size = (1, 1)
        pygame.display.set_caption(f"Zanko: {session.source.name}")

    def loop(self, once: bool) -> None:
        session = self.session
        while not (session.interrupted or (session.finished and (once or not session.machine))):
            began = time.monotonic()
            for event in pygame.event.get():
                if event.type == pygame.QUIT:
                    return
                self.handle(event)
            self.pacer.work(_FRAME / 2)
            self.draw()
            time.sleep(max(0.0, began + _FRAME - time.monotonic()))

    def handle(self, event: pygame.event.Event) -> None:
        pacer, machine = self.pacer, self.session.machine
        if event.type == pygame.MOUSEBUTTONDOWN and self.area.collidepoint(event.pos):
            x = (event.pos[0] - self.area.x) * self.size[0] // self.area.width
            y = (event.pos[1] - self.area.y) * self.size[1] // self.area.height
            self.session.give(ops.PEN, x, y)
        elif event.type != pygame.KEYDOWN:
            return
        elif event.key == pygame.K_F5:
            pacer.paused = not pacer.paused
        elif event.key == pygame.K_F6:
            pacer.speed = max((s for s in _SPEEDS if s < pacer.speed), default=pacer.speed)
        elif event.key == pygame.K_F7:
            pacer.speed = min((s for s in _SPEEDS if s > pacer.speed), default=MAX)
        elif event.key == pygame.K_F11:
            pygame.display.toggle_fullscreen()
        elif event.key == pygame.K_F12 and machine:
            save(free_name("zanko", ".png"), png(machine))
        elif event.unicode:
            self.session.give(ops.KEY, ord(event.unicode[0]))

    def draw(self) -> None:
        session, room = self.session, self.screen.get_rect()
        room.height = max(1, room.height - _STATUS_HEIGHT)
        self.screen.fill("black")
        status = ["finished" if session.finished else session.source.status]
        if machine := session.machine:
            light = machine.device.light()
            self.size = light.shape[1], light.shape[0]
            self.area = pygame.Rect(0, 0, round(3000 * machine.device.aspect()), 3000).fit(room)
            surface = pygame.image.frombuffer(light.tobytes(), self.size, "RGB")
            self.screen.blit(pygame.transform.scale(surface, self.area.size), self.area)
            speed = "paused" if self.pacer.paused else f"×{self.pacer.speed:g}"
            status[:0] = readable_duration(machine.time_ns), speed
        self.screen.blit(self.font.render("    ".join(status), True, "grey"), (8, room.bottom + 4))
        pygame.display.flip()
