"""The process that renders. Run as a module, it takes its work from standard input."""

import pickle
import sys

import pyvista

from timberfem.post.scenes.pictures import off_screen, save_gif, save_pictures
from timberfem.post.scenes.rendering import READY


def serve() -> None:
    with off_screen() as plotter:
        plotter.window_size = [32, 32]
        plotter.add_mesh(pyvista.Cube(), color="black")
        if not plotter.screenshot(return_img=True).std():
            sys.exit("the test picture is blank")
        print(READY, flush=True)
        if work := sys.stdin.buffer.read():
            scene, movies, folder = pickle.loads(work)  # from our own parent, through a pipe
            save_pictures(plotter, scene, folder)
            for movie in movies:
                save_gif(plotter, movie, folder)
