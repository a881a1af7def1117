using System.Xml.Linq;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Reads the hits of each source line from a Cobertura coverage report.</summary>
internal static class CoberturaReader
{
    public static IEnumerable<LineHits> Read(XElement root)
    {
        // With several source folders, the report does not say which one holds a file.
        var sourceFolders = root.Elements("sources").Elements("source").ToList();
        var folder = sourceFolders.Count == 1 ? sourceFolders[0].Value.Trim() : "";
        return root.Descendants("class").SelectMany(type => ReadClass(type, folder));
    }

    /// <summary>
    /// A report lists a line under its method and again under its class, so the two lists must not be added. The hits
    /// come from the class's list. The methods' lists supply the names, and any lines that the class leaves out.
    /// </summary>
    private static IEnumerable<LineHits> ReadClass(XElement type, string folder)
    {
        var fileName = (string?)type.Attribute("filename");
        if (fileName is null)
        {
            throw new InvalidDataException("a class has no filename");
        }

        var file = FullPath(folder, fileName);
        var methodLines = ReadMethods(type, file);
        var methodsByLine = methodLines.ToLookup(entry => entry.Line, entry => entry.Method);

        var classLines = new List<LineHits>();
        foreach (var entry in ReadLines(type, file, method: ""))
        {
            // Of several methods on one line, the first by name is taken, so that their order does not matter.
            var method = methodsByLine[entry.Line].Min(StringComparer.Ordinal) ?? "";
            classLines.Add(entry with { Method = method });
        }

        var listedByClass = classLines.Select(entry => entry.Line).ToHashSet();
        var onlyInMethods = methodLines.Where(entry => !listedByClass.Contains(entry.Line));
        return classLines.Concat(onlyInMethods);
    }

    private static List<LineHits> ReadMethods(XElement type, string file)
    {
        // Functions that have no class are listed under one that is named after their file.
        var className = (string?)type.Attribute("name") ?? "";
        var isRealClass = className.Length > 0 && className != SourceNames.ClassOfFile(file);
        var prefix = isRealClass ? $"{className}." : "";

        var lines = new List<LineHits>();
        foreach (var method in type.Elements("methods").Elements("method"))
        {
            var name = SourceNames.Method((string?)method.Attribute("name") ?? "");
            lines.AddRange(ReadLines(method, file, prefix + name));
        }

        return lines;
    }

    private static IEnumerable<LineHits> ReadLines(XElement classOrMethod, string file, string method)
    {
        foreach (var line in classOrMethod.Elements("lines").Elements("line"))
        {
            var number = LineHits.ParseLine((string?)line.Attribute("number"));
            var hits = LineHits.ParseHits((string?)line.Attribute("hits"));
            yield return new LineHits(file, number, method, hits);
        }
    }

    // The path may come from another operating system, so the rules of System.IO.Path do not apply.
    private static string FullPath(string folder, string file)
    {
        var startsAtRoot = file.StartsWith('/') || file.StartsWith('\\');
        var hasDriveLetter = file.Length > 1 && file[1] == ':';
        if (startsAtRoot || hasDriveLetter || folder is "" or ".")
        {
            return file;
        }

        return $"{folder.TrimEnd('/', '\\')}/{file}";
    }
}
