using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Numbers the source files that a module's statements lie in.</summary>
internal sealed class DocumentList
{
    private readonly Dictionary<Document, int> indices = [];
    private readonly List<Document> documents = [];

    public int IndexOf(Document document)
    {
        if (indices.TryAdd(document, documents.Count))
        {
            documents.Add(document);
        }

        return indices[document];
    }

    public ImmutableArray<SourceDocument> Describe() =>
        [
            .. documents.Select(document => new SourceDocument(
                document.Url,
                document.Hash is { Length: > 0 } hash
                    ? SourceChecksum.Format(document.HashAlgorithm.ToString(), hash)
                    : null
            )),
        ];

    public byte[]? EmbeddedSource(int index) =>
        documents[index].CustomDebugInformations.OfType<EmbeddedSourceDebugInformation>().FirstOrDefault()?.Content;
}
