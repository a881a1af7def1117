using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>
/// Each reference and source file that one rewrite looked for, with a mark of what it found, or that it found nothing.
/// A rewrite that gets the same answers asks the same questions, and so gives the same result.
/// </summary>
internal sealed class Lookups
{
    private readonly ConcurrentDictionary<(string Name, string Mark), bool> references = [];
    private readonly ConcurrentDictionary<(string Path, string Checksum, string Mark), bool> sources = [];

    public static Lookups Read(BinaryReader reader)
    {
        var lookups = new Lookups();
        foreach (var reference in reader.ReadTexts().Chunk(2))
        {
            lookups.references[(reference[0], reference[1])] = true;
        }

        foreach (var source in reader.ReadTexts().Chunk(3))
        {
            lookups.sources[(source[0], source[1], source[2])] = true;
        }

        return lookups;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteTexts([.. references.Keys.SelectMany(each => new[] { each.Name, each.Mark })]);
        writer.WriteTexts([.. sources.Keys.SelectMany(each => new[] { each.Path, each.Checksum, each.Mark })]);
    }

    public void NoteReference(string name, string mark) => references[(name, mark)] = true;

    public void NoteSource(SourceDocument document, SourceFile? file) =>
        sources[(document.Path, document.Checksum ?? "", MarkOf(file))] = true;

    /// <summary>Looks for everything again, and says whether each answer is the same.</summary>
    public bool StillHold(AssemblyLocator locator, SourceFinder finder, FileMarks marks) =>
        references.Keys.All(each => marks.Of(locator.Find(each.Name)) == each.Mark)
        && sources.Keys.All(each => MarkOf(finder.Find(new SourceDocument(each.Path, each.Checksum))) == each.Mark);

    // The map holds the path at which a source file was found.
    private static string MarkOf(SourceFile? file) =>
        file is null
            ? ""
            : $"{Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(file.Text.AsSpan())))} {file.Path}";
}
