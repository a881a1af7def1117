using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source.Comments;
using ProfileScaler.Source.Lengths;

namespace ProfileScaler.Source;

/// <summary>
/// Finds an assembly's source files, and adds to its map what they tell. A missing file is no error: the lengths of
/// its code are estimated, and nothing that depends on it is proved.
/// </summary>
internal static class SourceAnalysis
{
    public static AssemblyMap Annotate(
        AssemblyMap map,
        BuildRecord build,
        SourceFinder finder,
        ICollection<string> warnings
    )
    {
        // The build's documents begin with the map's own, in the same order, so the two lists can be paired.
        var files = build.Documents.Select(document => FindFile(document, finder)).ToList();
        map = map with { Documents = [.. map.Documents.Zip(files, WithPathAsFound)] };

        var otherLanguageFiles = files.OfType<SourceFile>().Where(file => !file.IsCSharp);
        foreach (var warning in otherLanguageFiles.SelectMany(LimitComment.WarningsForOtherLanguage))
        {
            warnings.Add(warning);
        }

        // Only CSharpSources uses Roslyn, so without C# files its large assemblies are never loaded.
        if (files.Exists(file => file is { IsCSharp: true }))
        {
            return CSharpSources.Annotate(map, files, build, warnings);
        }

        return SegmentLengths.Assign(map, (_, spans) => CodeLines.FromPositions(spans));
    }

    /// <summary>The file on disk, or else the copy that is embedded in the PDB, or else null.</summary>
    private static SourceFile? FindFile(BuildDocument entry, SourceFinder finder)
    {
        var onDisk = finder.Find(entry.Document);
        if (onDisk is not null)
        {
            return onDisk;
        }

        var embedded = entry.EmbeddedSource();
        return embedded is null ? null : SourceFile.Decode(entry.Document.Path, embedded);
    }

    private static SourceDocument WithPathAsFound(SourceDocument document, SourceFile? file) =>
        document with
        {
            Path = file?.Path ?? document.Path,
        };
}
