using System.IO.Compression;
using ClosedXML.Excel;

namespace EdaGrpc.Formats.Tests.Tables;

public class WorkbookTests
{
    private const string Header = """
        <row><c t="inlineStr"><is><t>ID</t></is></c><c t="inlineStr"><is><r><t>Dura</t></r><r><t>tion</t></r></is></c><c t="str"><v>Predecessors</v></c></row>
        """;

    [Fact]
    public void Dates_percentages_and_units_in_a_cell_format_are_read_as_shown()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Read me").Cell("A1").Value = "Fill in the next sheet.";
        var tasks = workbook.AddWorksheet("Tareas");
        tasks.Cell("B1").Value = "Obra";
        tasks.Cell("B3").InsertData(new object[][]
        {
            ["Tarea", "Duración", "Recursos", "Coste", "Inicio", "Fecha límite"],
            ["Cavar", 2, "Ana", 1.125, new DateTime(2027, 3, 1), new DateTime(2027, 4, 2)],
        });
        tasks.Cell("C4").Style.NumberFormat.Format = "0 \"weeks\"";
        var resources = workbook.AddWorksheet("Recursos");
        resources.Cell("A1").InsertData(new object[][] { ["Recurso", "Capacidad", "Tarifa"], ["Ana", 3, 0.1 + 0.2] });
        resources.Cell("B2").Style.NumberFormat.NumberFormatId = 9;

        var imported = Import(Upload(Bytes(workbook)));

        var (activity, resource) = (imported.Problem.Activities[0], imported.Problem.Resources[0]);
        Assert.Equal(("xlsx", "10 Ana=1", 1.125, 25), (imported.Format, Modes(activity), activity.Modes[0].FixedCost, activity.Deadline));
        Assert.Equal((3, 0.3), (resource.Capacity, resource.PricePerUnitPeriod));
        AssertWarns(imported.Warnings, "sheet 'Read me' was not read");
    }

    [Fact]
    public void A_formula_gives_its_stored_value_and_a_far_cell_costs_nothing()
    {
        var problem = Import(WithRows("""<row r="1048576"><c r="A1048576"><v>7</v></c><c><f>1+2</f><v>3</v></c><c r="XFD1048576"><v>1</v></c></row>""")).Problem;

        Assert.Equal(("7", "3"), (problem.Activities[0].Id, Modes(problem.Activities[0])));
    }

    [Theory]
    [InlineData("""<c t="e"><v>#REF!</v></c>""", "file, sheet 'Tasks', row 2, column C (Predecessors): There is no task '#REF!'.")]
    [InlineData("<c><f>A1</f></c>", "There is no task '=A1'.")]
    [InlineData("<c><v>3.5</v></c>", "type it with a semicolon: 3; 5.")]
    public void A_broken_cell_is_not_taken_for_an_empty_one(string cell, string message) =>
        Assert.Contains(message, Refusal(WithRows($"<row><c><v>1</v></c><c><v>2</v></c>{cell}</row>")));

    [Fact]
    public void A_workbook_that_unzips_past_the_limit_is_refused()
    {
        var bomb = WithRows(new string(' ', 64 << 20));

        Assert.InRange(bomb.Content.Length, 1, 1 << 20);
        Assert.Contains("unzips to more than 64 MB", Refusal(bomb));
    }

    [Fact]
    public void Deep_nesting_and_DTDs_are_refused()
    {
        Assert.Contains("nested more than", Refusal(WithRows($"<row>{string.Concat(Enumerable.Repeat("<a>", 100_000))}")));
        Assert.Contains("DTD", Refusal(WithRows("", prolog: """<!DOCTYPE worksheet [<!ENTITY a "b">]>""")));
    }

    private static byte[] Bytes(XLWorkbook workbook)
    {
        var content = new MemoryStream();
        workbook.SaveAs(content);
        return content.ToArray();
    }

    private static InputFile WithRows(string rows, string prolog = "")
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Tasks");
        var content = new MemoryStream();
        content.Write(Bytes(workbook));
        using (var archive = new ZipArchive(content, ZipArchiveMode.Update))
        {
            archive.GetEntry("xl/worksheets/sheet1.xml")!.Delete();
            using var sheet = new StreamWriter(archive.CreateEntry("xl/worksheets/sheet1.xml").Open());
            sheet.Write($"""{prolog}<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>{Header}{rows}</sheetData></worksheet>""");
        }

        return Upload(content.ToArray());
    }
}
