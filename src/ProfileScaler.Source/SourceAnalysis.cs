using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source.Comments;
using ProfileScaler.Source.Lengths;

namespace ProfileScaler.Source;

/// <summary>Adds to a map what the source can tell. A missing document costs only what depends on it.</summary>
internal static class SourceAnalysis
{
    public static AssemblyMap Annotate(
        AssemblyMap map,
        BuildRecord build,
        SourceFinder finder,
        ICollection<string> warnings
    )
    {
        var files = build
            .Documents.Select(entry =>
                finder.Find(entry.Document)
                ?? (entry.EmbeddedSource() is { } content ? SourceFile.Decode(entry.Document.Path, content) : null)
            )
            .ToList();
        map = map with
        {
            Documents =
            [
                .. map.Documents.Zip(files, (document, file) => document with { Path = file?.Path ?? document.Path }),
            ],
        };
        foreach (
            var warning in files
                .OfType<SourceFile>()
                .Where(file => !file.IsCSharp)
                .SelectMany(LimitComment.InOtherLanguage)
        )
        {
            warnings.Add(warning);
        }

        // Without C# sources, Roslyn is never loaded.
        return files.Exists(file => file is { IsCSharp: true })
            ? CSharpSources.Annotate(map, files, build, warnings)
            : SegmentLengths.Assign(map, (_, spans) => CodeLines.FromPositions(spans));
    }
}
