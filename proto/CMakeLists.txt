backline_subfolders(frames xbee tunnel)
