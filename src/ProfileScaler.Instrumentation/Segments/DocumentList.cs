using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Numbers the source files that a module's statements lie in, in the order that they are first met.</summary>
internal sealed class DocumentList
{
    private readonly Dictionary<Document, int> indices = [];
    private readonly List<Document> documents = [];

    /// <summary>The number of a file, which is added to the list if it is new.</summary>
    public int GetOrAdd(Document document)
    {
        if (!indices.TryGetValue(document, out var index))
        {
            index = documents.Count;
            indices.Add(document, index);
            documents.Add(document);
        }

        return index;
    }

    /// <summary>The path and checksum of each file, in order.</summary>
    public ImmutableArray<SourceDocument> Describe() =>
        [.. documents.Select(document => new SourceDocument(document.Url, ChecksumOf(document)))];

    /// <summary>The content of a file, if the PDB embeds it.</summary>
    public byte[]? EmbeddedSource(int index)
    {
        var embedded = documents[index].CustomDebugInformations.OfType<EmbeddedSourceDebugInformation>();
        return embedded.FirstOrDefault()?.Content;
    }

    private static string? ChecksumOf(Document document)
    {
        if (document.Hash is null || document.Hash.Length == 0)
        {
            return null;
        }

        return SourceChecksum.Format(document.HashAlgorithm.ToString(), document.Hash);
    }
}
