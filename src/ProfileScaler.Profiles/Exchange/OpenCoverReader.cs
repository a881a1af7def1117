using System.Xml.Linq;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Reads the sequence points of an OpenCover report as lines.</summary>
internal static class OpenCoverReader
{
    private const int HiddenLine = 0xFEEFEE;

    public static IEnumerable<LineHits> Read(XElement root) =>
        root.Elements("Modules")
            .Elements("Module")
            .SelectMany(module =>
            {
                var files = module
                    .Elements("Files")
                    .Elements("File")
                    .ToLookup(file => (string?)file.Attribute("uid"), file => (string?)file.Attribute("fullPath"));
                return module.Descendants("Method").SelectMany(method => ReadMethod(method, files));
            });

    private static IEnumerable<LineHits> ReadMethod(XElement method, ILookup<string?, string?> files) =>
        from point in method.Elements("SequencePoints").Elements("SequencePoint")
        let line = LineHits.ParseLine((string?)point.Attribute("sl"))
        where line is not (0 or HiddenLine)
        let file = files[(string?)(point.Attribute("fileid") ?? method.Element("FileRef")?.Attribute("uid"))]
            .FirstOrDefault()
            ?? throw new InvalidDataException("a sequence point names a file that is not listed")
        group LineHits.ParseHits((string?)point.Attribute("vc")) by (file, line) into visits
        select new LineHits(
            visits.Key.file,
            visits.Key.line,
            SourceNames.Method((string?)method.Element("Name") ?? ""),
            visits.Max()
        );
}
