//! Spots, depots, teams and areas from spreadsheets, feeds and GIS files.
