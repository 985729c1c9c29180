//! The map as a picture.

use super::label::BULLET;
use super::layout::{Point, Size};
use super::map::{Edge, EdgeKind, Map, NodeKind, Paint};
use super::picture::{self, LABEL_SIZE, LINE_HEIGHT, LOOP, NAME_SIZE, Picture, Shape};

const MARGIN: f64 = 20.0;
const KEY_HEIGHT: f64 = 36.0;
const ARROW: f64 = 8.0;

pub(super) fn write(map: &Map) -> String {
    let Picture { boxes, edges, coordinates } = Picture::of(map);
    let mut canvas = Canvas::default();
    for (edge, path) in edges.iter().zip(&coordinates.paths) {
        canvas.link(&path.points, edge.kind, edge.colour());
    }
    for (edge, path) in edges.iter().zip(&coordinates.paths) {
        canvas.label(edge, path.label);
    }
    for (shape, &centre) in boxes.iter().zip(&coordinates.boxes) {
        canvas.loops(shape, centre);
        canvas.shape(map, shape, centre);
    }
    let mut key = Canvas::default();
    let key_width = key.key(map, boxes.len() > map.nodes.len());

    let width = coordinates.size.width.max(key_width) + 2.0 * MARGIN;
    let height = coordinates.size.height + KEY_HEIGHT + 2.0 * MARGIN;
    let (left, top) = (((width - coordinates.size.width) / 2.0).round(), MARGIN + KEY_HEIGHT);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">
<title>The story's map</title>
<rect width="{width}" height="{height}" fill="white"/>
<g transform="translate({MARGIN} {MARGIN})">
{}</g>
<g transform="translate({left} {top})">
{}</g>
</svg>
"#,
        key.0, canvas.0
    )
}

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn add(&mut self, element: &str) {
        self.0.extend([element, "\n"]);
    }

    fn stroke(&mut self, path: &str, kind: EdgeKind, colour: &str) {
        let dashes = match kind {
            EdgeKind::Jump => "",
            EdgeKind::Visit => r#" stroke-dasharray="6 4""#,
            EdgeKind::Holds => r#" stroke-dasharray="2 3""#,
        };
        self.add(&format!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.3"{dashes}/>"#
        ));
    }

    /// `direction` is a step of 1 along an axis.
    fn arrowhead(&mut self, tip: Point, direction: (f64, f64), colour: &str) {
        let (dx, dy) = (direction.0 * ARROW, direction.1 * ARROW);
        let corner = |side: f64| (tip.x - dx + side * dy, tip.y - dy + side * dx);
        let ((ax, ay), (bx, by), Point { x, y }) = (corner(0.5), corner(-0.5), tip);
        self.add(&format!(
            r#"<path d="M{x:.1} {y:.1}L{ax:.1} {ay:.1}L{bx:.1} {by:.1}Z" fill="{colour}"/>"#
        ));
    }

    fn link(&mut self, points: &[Point], kind: EdgeKind, colour: &str) {
        let (first, tip) = (points[0], points[points.len() - 1]);
        let direction = (tip.y - first.y).signum();
        let short_of_tip =
            |y: f64| if (tip.y - y).abs() < ARROW { tip.y - direction * ARROW } else { y };
        let mut path = format!("M{:.1} {:.1}", first.x, first.y);
        for pair in points.windows(2) {
            let (from, x, y) = (pair[0], pair[1].x, short_of_tip(pair[1].y));
            let middle = (from.y + y) / 2.0;
            path += &match from.x == x {
                true => format!("V{y:.1}"),
                false => format!("C{:.1} {middle:.1} {x:.1} {middle:.1} {x:.1} {y:.1}", from.x),
            };
        }
        self.stroke(&path, kind, colour);
        self.arrowhead(tip, (0.0, direction), colour);
    }

    fn loops(&mut self, shape: &Shape, centre: Point) {
        let (x, share) =
            (centre.x + shape.size.width / 2.0, shape.size.height / shape.loops.len() as f64);
        for (index, edge) in shape.loops.iter().enumerate() {
            let y = centre.y - shape.size.height / 2.0 + share * (index as f64 + 0.5);
            let (out, back, far, near) = (y - 7.0, y + 7.0, x + LOOP + 4.0, x + ARROW);
            let path = format!(
                "M{x:.1} {out:.1}C{far:.1} {out:.1} {far:.1} {back:.1} {near:.1} {back:.1}"
            );
            self.stroke(&path, edge.kind, edge.colour());
            self.arrowhead(Point { x, y: back }, (-1.0, 0.0), edge.colour());
            self.label(
                edge,
                Point { x: x + LOOP + picture::label_size(&edge.lines()).width / 2.0, y },
            );
        }
    }

    fn label(&mut self, edge: &Edge, centre: Point) {
        let lines = edge.lines();
        if !lines.is_empty() {
            // The whole of each option shows when the pointer rests on the label.
            self.add(&format!("<g><title>{}</title>", escaped(edge.options.join("\n").trim())));
            self.rectangle(centre, picture::label_size(&lines), 4.0, r#"fill="white""#);
            let colour = if edge.is_reachable { Paint::SEQUENCE.2 } else { Paint::UNREACHABLE.2 };
            if lines[0].starts_with(BULLET) {
                self.list(&lines, centre, colour);
            } else {
                self.text(&lines, centre, LABEL_SIZE, &format!(r#"fill="{colour}""#));
            }
            self.add("</g>");
        }
    }

    /// Flush left, with each item's further lines under its first word.
    fn list(&mut self, lines: &[String], centre: Point, colour: &str) {
        let style = format!(r#"fill="{colour}" text-anchor="start""#);
        let Size { width, height } = picture::text_size(lines, LABEL_SIZE);
        let step = height / lines.len() as f64;
        for (index, line) in lines.chunks(1).enumerate() {
            let indent = if line[0].starts_with(BULLET) { 0.0 } else { 0.63 * LABEL_SIZE };
            let y = centre.y + (step - height) / 2.0 + step * index as f64;
            self.text(line, Point { x: centre.x - width / 2.0 + indent, y }, LABEL_SIZE, &style);
        }
    }

    fn shape(&mut self, map: &Map, shape: &Shape, centre: Point) {
        let (node, size) = (&map.nodes[shape.node], shape.size);
        let Paint(fill, outline, text) = node.paint();
        if shape.is_signpost {
            self.add(&format!(r##"<a href="#n{}">"##, shape.node));
            self.rectangle(centre, size, 11.0, r##"fill="#fffbeb" stroke="#d6b45c""##);
            self.text(&shape.lines, centre, LABEL_SIZE, r##"fill="#713f12""##);
            return self.add("</a>");
        }
        self.add(&format!(r#"<g id="n{}">"#, shape.node));
        let radius = if node.kind == NodeKind::Sequence { 6.0 } else { 18.0 };
        let dashes = if node.is_reachable { "" } else { r#" stroke-dasharray="5 3""# };
        let style = format!(r#"fill="{fill}" stroke="{outline}" stroke-width="1.3"{dashes}"#);
        self.rectangle(centre, size, radius, &style);
        if node.is_ending {
            let inner = Size { width: size.width - 6.0, height: size.height - 6.0 };
            let line = if node.kind == NodeKind::Start { text } else { outline };
            self.rectangle(centre, inner, radius - 3.0, &format!(r#"fill="none" stroke="{line}""#));
        }
        let remark = node.remark().map(String::from);
        let below = picture::text_size(remark.as_slice(), LABEL_SIZE).height / 2.0;
        let above = picture::text_size(&shape.lines, NAME_SIZE).height / 2.0;
        let style = |font: &str| format!(r#"fill="{text}" {font}"#);
        let (name_at, remark_at) =
            (Point { y: centre.y - below, ..centre }, Point { y: centre.y + above, ..centre });
        self.text(&shape.lines, name_at, NAME_SIZE, &style(r#"font-weight="bold""#));
        self.text(remark.as_slice(), remark_at, LABEL_SIZE, &style(r#"font-style="italic""#));
        self.add("</g>");
    }

    fn rectangle(&mut self, centre: Point, Size { width, height }: Size, radius: f64, style: &str) {
        let (x, y) = (centre.x - width / 2.0, centre.y - height / 2.0);
        self.add(&format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width}" height="{height}" rx="{radius}" {style}/>"#
        ));
    }

    fn text(&mut self, lines: &[String], Point { x, y }: Point, size: f64, style: &str) {
        for (index, line) in lines.iter().enumerate() {
            let offset = index as f64 - (lines.len() - 1) as f64 / 2.0;
            let (y, line) = (y + (offset * LINE_HEIGHT + 0.35) * size, escaped(line));
            self.add(&format!(
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" {style}>{line}</text>"#
            ));
        }
    }

    /// Explains the kinds of line that the map has, and returns how wide that is.
    fn key(&mut self, map: &Map, has_signposts: bool) -> f64 {
        let has = |kind| map.edges.iter().any(|edge| edge.kind == kind);
        let has_unreachable = map.edges.iter().any(|edge| !edge.is_reachable);
        let entries = [
            (has(EdgeKind::Jump), Some((EdgeKind::Jump, Paint::SEQUENCE.1)), "jump"),
            (
                has(EdgeKind::Visit),
                Some((EdgeKind::Visit, Paint::VISIT)),
                "visit, which comes back",
            ),
            (has(EdgeKind::Holds), Some((EdgeKind::Holds, Paint::VALUE.1)), "a value may be"),
            (has_unreachable, Some((EdgeKind::Jump, Paint::UNREACHABLE.1)), "never taken"),
            (has_signposts, None, "↑ ↓ goes on further up or down"),
        ];
        let (mut x, y) = (0.0, 6.0);
        for (_, line, meaning) in entries.into_iter().filter(|entry| entry.0) {
            if let Some((kind, colour)) = line {
                self.stroke(&format!("M{x} {y}h26"), kind, colour);
                self.arrowhead(Point { x: x + 26.0 + ARROW, y }, (1.0, 0.0), colour);
                x += 40.0;
            }
            let lines = [meaning.to_owned()];
            let style = format!(r#"fill="{}" text-anchor="start""#, Paint::SEQUENCE.1);
            self.text(&lines, Point { x, y }, LABEL_SIZE, &style);
            x += picture::text_size(&lines, LABEL_SIZE).width + 16.0;
        }
        x
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
