using System.Text.Json;

namespace ProfileScaler.Reports;

/// <summary>One command's result, in its two forms.</summary>
internal interface IResultView
{
    /// <summary>For people: the answer first, then the top few of what lies behind it.</summary>
    IEnumerable<Part> Summarize();

    /// <summary>
    /// For programs: every figure at full precision, as the properties of one object. The output itself adds
    /// <c>warnings</c>, with all that the command has warned of, so a view must not write that key.
    /// </summary>
    void WriteJson(Utf8JsonWriter json);
}
