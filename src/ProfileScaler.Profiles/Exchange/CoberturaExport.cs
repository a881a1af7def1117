using System.Xml.Linq;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Writes line hits as a Cobertura report, with a package for each assembly and no branches.</summary>
internal static class CoberturaExport
{
    public static void Write(List<LineHits> entries, TextWriter writer)
    {
        var (covered, valid) = Coverage(entries);
        var packages = entries.GroupBy(
            entry => entry.Assembly ?? "Program",
            (name, package) =>
                new XElement(
                    "package",
                    Summary(name, package),
                    new XElement(
                        "classes",
                        package.GroupBy(
                            entry => (Split(entry).Class, entry.File),
                            (key, type) => Class(key.Class, key.File, type)
                        )
                    )
                )
        );
        new XElement(
            "coverage",
            Summary(null, entries),
            new XAttribute("lines-covered", covered),
            new XAttribute("lines-valid", valid),
            new XAttribute("branches-covered", 0),
            new XAttribute("branches-valid", 0),
            new XAttribute("version", "1.9"),
            new XAttribute("timestamp", DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            new XElement("sources"),
            new XElement("packages", packages)
        ).Save(writer);
    }

    private static XElement Class(string name, string file, IEnumerable<LineHits> entries)
    {
        var methods = entries
            .Where(entry => entry.Method.Length > 0)
            .GroupBy(
                entry => Split(entry).Method,
                (method, lines) =>
                    new XElement("method", Summary(method, lines), new XAttribute("signature", "()"), Lines(lines))
            );
        return new XElement(
            "class",
            Summary(name, entries),
            new XAttribute("filename", file),
            new XElement("methods", methods),
            Lines(entries)
        );
    }

    private static XElement Lines(IEnumerable<LineHits> entries) =>
        new(
            "lines",
            LineHits
                .Totals(entries)
                .Select(total => new XElement(
                    "line",
                    new XAttribute("number", total.Line),
                    new XAttribute("hits", total.Hits),
                    new XAttribute("branch", false)
                ))
        );

    private static XAttribute?[] Summary(string? name, IEnumerable<LineHits> entries)
    {
        var (covered, valid) = Coverage(entries);
        return
        [
            name is null ? null : new("name", name),
            new("line-rate", covered / (double)valid),
            new("branch-rate", 0),
            new("complexity", 0),
        ];
    }

    private static (int Covered, int Valid) Coverage(IEnumerable<LineHits> entries)
    {
        var ran = entries
            .GroupBy(entry => (entry.File, entry.Line), (_, line) => line.Any(entry => entry.Hits > 0))
            .ToList();
        return (ran.Count(hit => hit), ran.Count);
    }

    // A constructor's own name starts with a dot.
    private static (string Class, string Method) Split(LineHits entry)
    {
        var dot = entry.Method.LastIndexOf('.');
        dot -= dot > 0 && entry.Method[dot - 1] == '.' ? 1 : 0;
        return dot > 0
            ? (entry.Method[..dot], entry.Method[(dot + 1)..])
            : (SourceNames.ClassOfFile(entry.File), entry.Method);
    }
}
