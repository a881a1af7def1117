using System.Xml.Linq;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Reads the lines of a Cobertura report.</summary>
internal static class CoberturaReader
{
    public static IEnumerable<LineHits> Read(XElement root)
    {
        // With several source folders, the report does not say which one holds a file.
        var folder = root.Elements("sources").Elements("source").ToList() is [var only] ? only.Value.Trim() : "";
        return root.Descendants("class").SelectMany(type => ReadClass(type, folder));
    }

    // A class lists its methods' lines again, so the two lists must not be added.
    private static IEnumerable<LineHits> ReadClass(XElement type, string folder)
    {
        var file = Locate(
            folder,
            (string?)type.Attribute("filename") ?? throw new InvalidDataException("a class has no filename")
        );
        var prefix =
            (string?)type.Attribute("name") is { Length: > 0 } name && name != SourceNames.ClassOfFile(file)
                ? $"{name}."
                : "";
        var ofMethods = type.Elements("methods")
            .Elements("method")
            .SelectMany(method =>
                Lines(method, file, prefix + SourceNames.Method((string?)method.Attribute("name") ?? ""))
            )
            .ToList();
        var names = ofMethods.ToLookup(entry => entry.Line, entry => entry.Method);
        var ofClass = Lines(type, file, "")
            .Select(entry => entry with { Method = names[entry.Line].Min(StringComparer.Ordinal) ?? "" })
            .ToList();
        var listed = ofClass.Select(entry => entry.Line).ToHashSet();
        return ofClass.Concat(ofMethods.Where(entry => !listed.Contains(entry.Line)));
    }

    private static IEnumerable<LineHits> Lines(XElement holder, string file, string method) =>
        from line in holder.Elements("lines").Elements("line")
        select new LineHits(
            file,
            LineHits.ParseLine((string?)line.Attribute("number")),
            method,
            LineHits.ParseHits((string?)line.Attribute("hits"))
        );

    // The path may come from another operating system.
    private static string Locate(string folder, string file) =>
        folder is "" or "." || file is ['/' or '\\', ..] or [_, ':', ..] ? file : $"{folder.TrimEnd('/', '\\')}/{file}";
}
