// The host draws the shapes. Each takes its arguments from consecutive words.

EXTERNAL { host_draw: "$host.draw"; host_plot: "$host.plot"; host_fail: "$host.fail" }

MANIFEST
{ shape_line = 0; shape_triangle; shape_frame; shape_filled_frame; shape_block; shape_circle
  shape_disc = 6; shape_character; shape_line3d; shape_triangle3d
}

