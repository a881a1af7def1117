using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source.Comments;
using ProfileScaler.Source.Lengths;

namespace ProfileScaler.Source;

/// <summary>
/// Finds an assembly's source files, and adds to its map what they tell. A missing file is no error: the lengths of
/// its code are estimated, and nothing that depends on it is proved.
/// </summary>
/// <remarks>
/// Finding and parsing the files, and hashing their declarations, need no map. So another thread starts on those while
/// the caller makes the map. Each result is a <see cref="Lazy{T}"/>, which the first thread to need it works out, and
/// is the same whichever does. The other thread reads nothing of the assembly, and Roslyn's trees and compilations are
/// made to be shared.
/// </remarks>
internal sealed class SourceAnalysis : IDisposable
{
    private readonly Lazy<OrderedDictionary<string, SourceFile?>> filesByPath;

    /// <summary>Only this uses Roslyn, so without C# files it is null, and those large assemblies never load.</summary>
    private readonly Lazy<CSharpSources?> csharp;

    private readonly CancellationTokenSource stop = new();
    private readonly Task headStart;

    /// <summary>Starts to read the sources.</summary>
    public SourceAnalysis(BuildRecord build, SourceFinder finder)
    {
        filesByPath = new(() => FindFiles(build, finder));
        csharp = new(() => Files.Any(file => file.IsCSharp) ? new CSharpSources(filesByPath.Value, build) : null);
        headStart = Task.Run(() => csharp.Value?.WorkAhead(stop.Token), stop.Token);
    }

    private IEnumerable<SourceFile> Files => filesByPath.Value.Values.OfType<SourceFile>();

    /// <summary>The map with what the sources tell. The assembly must not have been changed yet.</summary>
    public AssemblyMap Annotate(AssemblyMap map, ICollection<string> warnings)
    {
        var otherLanguageFiles = Files.Where(file => !file.IsCSharp);
        foreach (var warning in otherLanguageFiles.SelectMany(LimitComment.WarningsForOtherLanguage))
        {
            warnings.Add(warning);
        }

        var annotated = csharp.Value is null
            ? SegmentLengths.Assign(map, (_, spans) => CodeLines.FromPositions(spans))
            : csharp.Value.Annotate(map, warnings);
        return annotated with { Documents = [.. annotated.Documents.Select(WithPathAsFound)] };
    }

    /// <summary>Ends the other thread's work. A failure there is thrown only to whoever needs that result.</summary>
    public void Dispose()
    {
        stop.Cancel();
        headStart.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        stop.Dispose();
    }

    /// <summary>Each of the build's files by the path in the PDB, or null where it is missing.</summary>
    private static OrderedDictionary<string, SourceFile?> FindFiles(BuildRecord build, SourceFinder finder)
    {
        var files = new OrderedDictionary<string, SourceFile?>();
        foreach (var entry in build.Documents)
        {
            files[entry.Document.Path] = FindFile(entry, finder);
        }

        return files;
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

    private SourceDocument WithPathAsFound(SourceDocument document) =>
        document with
        {
            Path = filesByPath.Value.GetValueOrDefault(document.Path)?.Path ?? document.Path,
        };
}
