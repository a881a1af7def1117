using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>A change to some methods, to be made to each just before it is written.</summary>
/// <param name="Methods">
/// The methods, as <see cref="MethodBodies.In"/> gave them. None may have been changed since.
/// </param>
/// <param name="Apply">Changes one method's body. It must add no member, and no reference to an assembly.</param>
internal sealed record BodyChange(IReadOnlyList<MethodDefinition> Methods, Action<MethodDefinition> Apply);

/// <summary>
/// Changes each method just before Cecil writes it, and releases it just after, so that the changed bodies are never
/// all in memory.
/// </summary>
/// <remarks>
/// Cecil writes methods in the order of the metadata, and tells the writer of symbols of each one that it has finished.
/// So this stands in for that writer, passes everything on to the real one, and takes each report as the moment to
/// change the next method. A method that was written before its turn would silently lack its change. So the reports are
/// checked, and the write fails unless every method was reported in its turn.
/// </remarks>
/// <param name="change">The change.</param>
/// <param name="pdb">Gives the real writer of symbols, or is null if no PDB is to be written.</param>
internal sealed class BodyFeeder(BodyChange change, ISymbolWriterProvider? pdb) : ISymbolWriterProvider, ISymbolWriter
{
    private readonly Queue<MethodDefinition> unwritten = new(change.Methods);
    private ISymbolWriter? symbols;

    // Cecil asks for the writer once it has read all the symbols, and before it writes any method.
    public ISymbolWriter GetSymbolWriter(ModuleDefinition module, string fileName) =>
        Start(pdb?.GetSymbolWriter(module, fileName));

    public ISymbolWriter GetSymbolWriter(ModuleDefinition module, Stream symbolStream) =>
        Start(pdb?.GetSymbolWriter(module, symbolStream));

    /// <summary>Cecil calls this when it has written a method's body.</summary>
    public void Write(MethodDebugInformation info)
    {
        symbols?.Write(info);

        // The methods that were added to the module are reported too, and are not in the queue.
        if (unwritten.TryPeek(out var changed) && changed == info.Method)
        {
            Unlink(changed.Body);
            MethodBodies.Release(unwritten.Dequeue());
            ChangeNext();
        }
    }

    /// <summary>Cecil calls this when it has written every method.</summary>
    public void Write()
    {
        // Each method is reported only once, so one that came before its turn has held up the queue.
        if (unwritten.TryPeek(out var missed))
        {
            throw new InvalidOperationException($"{missed.FullName} was not written in its turn.");
        }

        symbols?.Write();
    }

    public void Write(ICustomDebugInformationProvider provider) => symbols?.Write(provider);

    public ImageDebugHeader GetDebugHeader() => symbols?.GetDebugHeader() ?? new ImageDebugHeader();

    public ISymbolReaderProvider? GetReaderProvider() => symbols?.GetReaderProvider();

    public void Dispose() => symbols?.Dispose();

    // Cecil read all the symbols before it began, so the collector takes them for long-lived, and looks at them seldom.
    // Until it did, they would keep a whole body alive through the few instructions that they point at.
    private static void Unlink(MethodBody body)
    {
        foreach (var instruction in body.Instructions)
        {
            instruction.Previous = null;
            instruction.Next = null;
            instruction.Operand = null;
        }
    }

    private BodyFeeder Start(ISymbolWriter? realWriter)
    {
        symbols = realWriter;
        ChangeNext();
        return this;
    }

    private void ChangeNext()
    {
        if (unwritten.TryPeek(out var method))
        {
            // Cecil copies a body that is not decoded, and would leave its symbols tied to no instructions.
            _ = method.Body;
            change.Apply(method);
        }
    }
}
