use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use super::*;

pub const ONE_PIXEL_PNG: &[u8] = b"\
    \x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x01\x00\x00\x00\
    \x01\x08\x00\x00\x00\x00\x3a\x7e\x9b\x55\x00\x00\x00\x0a\x49\x44\x41\x54\x78\x9c\x63\x68\x00\
    \x00\x00\x82\x00\x81\x77\xcd\x72\xb6\x00\x00\x00\x00\x49\x45\x4e\x44\xae\x42\x60\x82";

/// Answers every request on loopback with this status, and keeps the requests.
fn tile_server(status: &'static str) -> (String, Arc<Mutex<Vec<String>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/{{z}}/{{x}}/{{y}}.png", listener.local_addr().unwrap());
    let requests = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&requests);
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            log.lock().unwrap().push(request.join("\n"));
            let length = ONE_PIXEL_PNG.len();
            let head = format!(
                "HTTP/1.1 {status}\r\nCache-Control: max-age=86400\r\n\
                 Content-Length: {length}\r\nConnection: close\r\n\r\n"
            );
            let _ = stream.write_all(&[head.as_bytes(), ONE_PIXEL_PNG].concat());
        }
    });
    (address, requests)
}

fn window_with_tiles(address: &str, folder: &Path) -> Window {
    let mut preferences = Preferences::load(folder, folder);
    preferences.tile_address = address.to_owned();
    Window::with_preferences(Source::Blank { planar: false }, preferences)
}

pub fn tiles_drawn(window: &Window) -> usize {
    window.shapes().filter(|shape| shape.texture_id() != egui::TextureId::default()).count()
}

#[test]
fn tiles_are_asked_for_only_when_switched_on_and_only_once() {
    let (folder, (address, requests)) = (tempfile::tempdir().unwrap(), tile_server("200 OK"));
    let mut window = window_with_tiles(&address, folder.path());
    assert!(requests.lock().unwrap().is_empty());
    window.click("Online map");
    window.wait_until(|window| window.app().map.has_all_tiles());
    assert!(window.shows("© OpenStreetMap contributors"));
    let asked = requests.lock().unwrap().clone();
    assert_eq!(asked.len(), tiles_drawn(&window));
    assert!(asked.iter().all(|request| request.contains("user-agent: Relight/")), "{asked:?}");

    let mut later = window_with_tiles(&address, folder.path());
    later.wait_until(|window| window.app().map.has_all_tiles());
    assert_eq!(*requests.lock().unwrap(), asked);
}

#[test]
fn failing_tiles_are_reported_and_the_map_stays_usable() {
    let (folder, (address, _)) = (tempfile::tempdir().unwrap(), tile_server("503 Unavailable"));
    let mut window = window_with_tiles(&address, folder.path());
    window.click("Online map");
    window.wait_until(|window| window.shows("The online map is not loading"));
    window.click("Depot");
    window.click_at(window.control("Map").rect().center());
    assert_eq!(window.scenario().depots.len(), 1);
    window.click("Online map");
    assert!(!window.shows("not loading"));
}
