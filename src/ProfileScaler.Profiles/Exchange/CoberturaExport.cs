using System.Xml.Linq;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Writes line hits as a Cobertura report, with a package for each assembly and no branches.</summary>
internal static class CoberturaExport
{
    private const string CoberturaVersion = "1.9";

    public static void Write(List<LineHits> entries, string notes, TextWriter writer)
    {
        var lines = CountLines(entries);
        var packages = entries.GroupBy(entry => entry.Assembly ?? "Program", PackageElement);
        var report = new XElement(
            "coverage",
            RateAttributes(entries),
            new XAttribute("lines-covered", lines.Covered),
            new XAttribute("lines-valid", lines.All),
            new XAttribute("branches-covered", 0),
            new XAttribute("branches-valid", 0),
            new XAttribute("version", CoberturaVersion),
            new XAttribute("timestamp", DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            new XElement("sources"),
            new XElement("packages", packages)
        );
        new XDocument(new XComment(notes), report).Save(writer);
    }

    private static XElement PackageElement(string name, IEnumerable<LineHits> entries)
    {
        // A Cobertura class has one file, so a partial class is listed once for each of its files.
        var entriesByClass = entries.GroupBy(entry => (SplitName(entry).Class, entry.File));
        var classes = entriesByClass.Select(group => ClassElement(group.Key.Class, group.Key.File, group));
        return new XElement(
            "package",
            new XAttribute("name", name),
            RateAttributes(entries),
            new XElement("classes", classes)
        );
    }

    private static XElement ClassElement(string name, string file, IEnumerable<LineHits> entries)
    {
        var inKnownMethods = entries.Where(entry => entry.Method.Length > 0);
        var methods = inKnownMethods.GroupBy(entry => SplitName(entry).Method, MethodElement);
        return new XElement(
            "class",
            new XAttribute("name", name),
            RateAttributes(entries),
            new XAttribute("filename", file),
            new XElement("methods", methods),
            LinesElement(entries)
        );
    }

    private static XElement MethodElement(string name, IEnumerable<LineHits> entries) =>
        new(
            "method",
            new XAttribute("name", name),
            RateAttributes(entries),
            new XAttribute("signature", "()"),
            LinesElement(entries)
        );

    private static XElement LinesElement(IEnumerable<LineHits> entries) =>
        new("lines", LineHits.Totals(entries).Select(LineElement));

    private static XElement LineElement(LineTotal total) =>
        new(
            "line",
            new XAttribute("number", total.Line),
            new XAttribute("hits", total.Hits),
            new XAttribute("branch", false)
        );

    private static XAttribute[] RateAttributes(IEnumerable<LineHits> entries)
    {
        var lines = CountLines(entries);
        return [new("line-rate", lines.Covered / (double)lines.All), new("branch-rate", 0), new("complexity", 0)];
    }

    private static LineCounts CountLines(IEnumerable<LineHits> entries)
    {
        var lines = entries.GroupBy(entry => (entry.File, entry.Line)).ToList();
        var covered = lines.Count(line => line.Any(entry => entry.Hits > 0));
        return new LineCounts(covered, lines.Count);
    }

    /// <summary>Splits <c>Shop.Till.Pay</c> into the class <c>Shop.Till</c> and the method <c>Pay</c>.</summary>
    private static MemberName SplitName(LineHits entry)
    {
        var fullName = entry.Method;
        var separator = fullName.LastIndexOf('.');

        // A constructor's own name starts with a dot, as in Shop.Till..ctor, so the dot before that is the separator.
        if (separator > 0 && fullName[separator - 1] == '.')
        {
            separator--;
        }

        if (separator <= 0)
        {
            return new MemberName(SourceNames.ClassOfFile(entry.File), fullName);
        }

        return new MemberName(fullName[..separator], fullName[(separator + 1)..]);
    }

    /// <summary>How many distinct lines ran, and how many there are.</summary>
    private readonly record struct LineCounts(int Covered, int All);

    /// <summary>A method's name in the two parts that Cobertura wants.</summary>
    private readonly record struct MemberName(string Class, string Method);
}
