using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Fdtd.Core;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Storage;

namespace Fdtd.Scenes.Reading.Drawings;

/// <summary>Opens a drawing as XML, within its limits, and reads no other file.</summary>
internal static partial class SvgFile
{
    public static XDocument Open(string path)
    {
        byte[] bytes = SmallFile.Read(path, SceneLimits.DrawingBytes, "a drawing");
        try
        {
            bytes = bytes is [0x1F, 0x8B, ..] ? Unpacked(bytes, path) : bytes;

            // The first reading builds nothing, so a file past a limit costs no more than that.
            CheckStructure(bytes, path);
            using XmlReader reader = ReaderOf(bytes);
            XDocument document = XDocument.Load(reader, LoadOptions.SetLineInfo);
            return document.Root!.Name.LocalName == "svg"
                ? document
                : throw new XmlException($"It starts with <{document.Root.Name.LocalName}> and not <svg>.");
        }
        catch (Exception e) when (e is XmlException or InvalidDataException)
        {
            string line = e is XmlException { LineNumber: > 0 } xml ? $":{xml.LineNumber}" : "";
            throw new InputException(
                $"{path}{line}: this is no SVG drawing, or it is damaged. Save it again as plain SVG. "
                + $"({MessageFormatting.Excerpt(e.Message)})",
                e);
        }
    }

    private static XmlReader ReaderOf(byte[] bytes)
    {
        // CAD programs declare Windows code pages.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // Illustrator abbreviates its namespaces and styles by entities. With no resolver, no outside one is read.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = SceneLimits.DrawingBytes,
        };
        return XmlReader.Create(new MemoryStream(bytes), settings);
    }

    private static void CheckStructure(byte[] bytes, string path)
    {
        using XmlReader reader = ReaderOf(bytes);
        for (int elements = 0; reader.Read();)
        {
            string? fault = reader.NodeType switch
            {
                XmlNodeType.DocumentType when IndirectEntity().IsMatch(reader.Value) =>
                    "it declares an entity that stands for a file or for other entities, which is never followed. "
                    + "Save it as plain SVG",
                XmlNodeType.Element when ++elements > SceneLimits.DrawingElements =>
                    $"it has more elements than the limit of {SceneLimits.DrawingElements}. Save the walls alone",
                XmlNodeType.Element when reader.Depth > SceneLimits.DrawingDepth =>
                    $"its groups are nested deeper than the limit of {SceneLimits.DrawingDepth}. Ungroup them",
                _ => null,
            };
            if (fault is not null)
            {
                throw new InputException($"{path}:{((IXmlLineInfo)reader).LineNumber}: {fault}.");
            }
        }
    }

    private static byte[] Unpacked(byte[] packed, string path)
    {
        using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return SmallFile.Read(stream, path, SceneLimits.DrawingBytes, "a drawing");
    }

    [GeneratedRegex("""<!ENTITY\s+(%|\S+\s+(SYSTEM|PUBLIC|"[^"]*&|'[^']*&))""", RegexOptions.NonBacktracking)]
    private static partial Regex IndirectEntity();
}
