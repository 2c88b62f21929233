//! A bar chart in SVG of semvm's lead in each job, on a logarithmic scale.

use crate::figure;

const ROW: usize = 30;

pub(crate) fn draw(leads: &[(String, f64)]) -> String {
    let x = |ratio: f64| 360.0 + 110.0 * ratio.log10();
    let bottom = 44 + ROW * leads.len();
    let mut svg = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{}" font-family="sans-serif" font-size="13">"#, bottom + 30),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        r#"<text x="12" y="24" font-weight="bold">Times as fast as the fastest Rust peer (the worst cell of each table)</text>"#.to_owned(),
    ];
    for tick in [0.1, 1.0, 10.0, 100.0, 1000.0] {
        svg.push(format!(r#"<path d="M{0:.0} 40V{bottom}" stroke="silver"/><text x="{0:.0}" y="{1}" text-anchor="middle">{tick}</text>"#, x(tick), bottom + 18));
    }
    for (index, (name, lead)) in leads.iter().enumerate() {
        let (top, left, right) = (44 + ROW * index, x(lead.min(1.0)), x(lead.max(1.0)));
        let colour = if *lead < 1.0 { "chocolate" } else { "steelblue" };
        svg.push(format!(
            r#"<rect x="{left:.0}" y="{top}" width="{:.0}" height="20" fill="{colour}"/>"#,
            right - left
        ));
        svg.push(format!(
            r#"<text x="12" y="{0}">{name}</text><text x="{1:.0}" y="{0}">{2}</text>"#,
            top + 15,
            right + 6.0,
            figure(*lead)
        ));
    }
    svg.join("\n") + "\n</svg>\n"
}
