from job import TRANSLATION, paragraphs, write_job


def test_a_tmx_and_a_docx_give_a_delivered_file(tmstudio):
    write_job(tmstudio.folder)
    tmstudio.write(".numba_config.yaml", "cache_dir: planted")  # tmstudio steps aside from it
    tmstudio("import", "m.tmstudio", "client.tmx")
    tmstudio("translate", "m.tmstudio", "letter.docx", "-o", "lettre.docx", "--strict")
    assert paragraphs(tmstudio.folder / "lettre.docx") == TRANSLATION
    compiled = [file.name for file in tmstudio.folder.glob("compiled/*/*/*")]
    assert not compiled, "the machine code of these loops was not shipped"
