from tests.files.conftest import read as read
