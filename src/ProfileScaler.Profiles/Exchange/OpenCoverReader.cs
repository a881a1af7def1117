using System.Xml.Linq;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Reads the hits of each source line from an OpenCover report. The report lists sequence points, which are the starts
/// of statements, each with its start line (<c>sl</c>) and its visit count (<c>vc</c>). Within a method, a line's hits
/// are the most of any point that starts on it.
/// </summary>
internal static class OpenCoverReader
{
    /// <summary>The line number by which a PDB marks code that the compiler added.</summary>
    private const int HiddenLine = 0xFEEFEE;

    private const int NoLine = 0;

    public static IEnumerable<LineHits> Read(XElement root) =>
        root.Elements("Modules").Elements("Module").SelectMany(ReadModule);

    private static IEnumerable<LineHits> ReadModule(XElement module)
    {
        var files = module.Elements("Files").Elements("File");
        var pathsById = files.ToLookup(
            file => (string?)file.Attribute("uid"),
            file => (string?)file.Attribute("fullPath")
        );
        return module.Descendants("Method").SelectMany(method => ReadMethod(method, pathsById));
    }

    private static IEnumerable<LineHits> ReadMethod(XElement method, ILookup<string?, string?> pathsById)
    {
        var name = SourceNames.Method((string?)method.Element("Name") ?? "");
        var points = new List<LineHits>();
        foreach (var point in method.Elements("SequencePoints").Elements("SequencePoint"))
        {
            var line = LineHits.ParseLine((string?)point.Attribute("sl"));
            if (line is NoLine or HiddenLine)
            {
                continue;
            }

            var file = FileOf(point, method, pathsById);
            var visits = LineHits.ParseHits((string?)point.Attribute("vc"));
            points.Add(new LineHits(file, line, name, visits));
        }

        var pointsByLine = points.GroupBy(point => (point.File, point.Line));
        return pointsByLine.Select(onOneLine => onOneLine.MaxBy(point => point.Hits)!);
    }

    // A point that names no file is in the file of its method.
    private static string FileOf(XElement point, XElement method, ILookup<string?, string?> pathsById)
    {
        var fileId = point.Attribute("fileid") ?? method.Element("FileRef")?.Attribute("uid");
        var path = pathsById[fileId?.Value].FirstOrDefault();
        return path ?? throw new InvalidDataException("a sequence point names a file that is not listed");
    }
}
