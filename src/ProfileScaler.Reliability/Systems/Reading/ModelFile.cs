using System.Text;
using System.Xml;
using System.Xml.Linq;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Loads a model's file, within limits that keep a wrong file from exhausting memory or the stack.</summary>
internal static class ModelFile
{
    /// <summary>How deep elements or expressions may nest, since the code that reads them is recursive.</summary>
    public const int DeepestNesting = 200;

    private const int LargestMegabytes = 100;
    private const int BytesPerMegabyte = 1024 * 1024;

    /// <summary>How much of a file is looked at to tell whether it is XML.</summary>
    private const int SniffedBytes = 4096;

    public static byte[] Read(string path)
    {
        var isTooLarge = File.Exists(path) && new FileInfo(path).Length > LargestMegabytes * BytesPerMegabyte;
        if (isTooLarge)
        {
            throw new BadInputException(
                $"{path} is larger than the limit of {LargestMegabytes} MB for a model. "
                    + "Check that it is the right file."
            );
        }

        return InputFile.ReadAllBytes(path);
    }

    /// <summary>Whether it starts with a tag, after any byte-order mark and blanks, in any Unicode encoding.</summary>
    public static bool IsXml(string path)
    {
        // This passes over blanks, the zero bytes of UTF-16 and UTF-32, and byte-order marks, which are not ASCII.
        static bool IsVisibleAscii(byte code) => code > ' ' && Ascii.IsValid(code);
        var firstVisible = InputFile.ReadStart(path, SniffedBytes).FirstOrDefault(IsVisibleAscii);
        return firstVisible == '<';
    }

    /// <summary>The root element of an XML file, with line numbers for messages.</summary>
    public static XElement ReadXml(string path)
    {
        // A file may declare an old code page, such as windows-1252.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var bytes = Read(path);
        try
        {
            RequireShallow(path, bytes);
            using var xml = Open(bytes);
            return XDocument.Load(xml, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException cause)
        {
            var line = Math.Max(1, cause.LineNumber);
            var fault = $"the XML is malformed. {cause.Message} Mend it, without a DTD's entities, which are not read.";
            throw new BadInputException(Messages.At(path, line, fault), cause);
        }
    }

    private static void RequireShallow(string path, byte[] bytes)
    {
        using var xml = Open(bytes);
        while (xml.Read())
        {
            if (xml.Depth > DeepestNesting)
            {
                throw Messages.Error(
                    path,
                    ((IXmlLineInfo)xml).LineNumber,
                    $"elements nest deeper than the limit of {DeepestNesting}. Define the inner formulas as gates."
                );
            }
        }
    }

    private static XmlReader Open(byte[] bytes)
    {
        // With no DTD and no resolver, a file can neither expand entities nor make the reader fetch anything.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            CloseInput = true,
        };
        return XmlReader.Create(new MemoryStream(bytes), settings);
    }
}
